import type { ReactNode } from "react";
import { count, formatNumber } from "@/lib/base/text/phrases";
import type { Model } from "@/lib/console/model";
import { listKeys } from "@/lib/operations/credentials/list-keys";
import type { Directory } from "@/lib/operations/directory/get-directory";
import type { DirectoryActivity } from "@/lib/operations/directory/list-directory-activity";
import { formatTime } from "@/lib/policy/time-words";
import { NewKey } from "../integrate/new-key";
import { TextLink } from "../names/names";
import { Card, Code, Facts, Muted } from "../ui/card";
import { Notice } from "../ui/notice";
import { Snippet } from "../ui/snippet";
import { EnabledLeavers, PROBLEMS_URL, recentProblems } from "./recent-problems";

const PROVIDERS: { name: string; steps: ReactNode[] }[] = [
  {
    name: "Microsoft Entra ID",
    steps: [
      "Under Enterprise applications, create your own application, one that is not in the gallery.",
      "Under Provisioning, give the URL as the Tenant URL and the key as the Secret Token. Test the connection.",
      <>
        In the attribute mappings, match users by <Code>userName</Code>. Send the value that is their id here, or
        whoever was imported earlier is created a second time.
      </>,
      "Assign users and groups to the application, and start provisioning. Entra ID then sends changes about every 40 minutes.",
    ],
  },
  {
    name: "Okta",
    steps: [
      "In your app integration's general settings, turn SCIM provisioning on.",
      <>
        Under Provisioning, give the URL as the base URL, <Code>userName</Code> as the unique identifier, and the key as
        the HTTP header&apos;s bearer token. Choose to push new users, profile updates and groups.
      </>,
      "Under To App, turn on creating users, updating their attributes and deactivating them.",
      "Assign people to the app, and choose the groups under Push Groups.",
    ],
  },
  {
    name: "Authentik",
    steps: [
      "Create a SCIM provider, with the URL and with the key as its token.",
      "Add it to your application as a backchannel provider.",
    ],
  },
];

interface Props {
  model: Model;
  directory: Directory;
  url: string;
  activity: DirectoryActivity[];
}

export async function SetUp({ model, directory, url, activity }: Props) {
  const { context, policy, zone, now } = model;
  const { items } = await listKeys(context, { all: true });
  const keys = items.filter(
    ({ scopes, revokedAt, expiresAt }) =>
      scopes.includes("provision") && !revokedAt && (expiresAt?.getTime() ?? Infinity) > now,
  );
  const lastChange = activity.find(({ outcome }) => outcome === "done");
  const problems = recentProblems(activity, now);
  const keyLines = keys.map(({ id, name, lastUsedAt }) => (
    <span key={id} className="block">
      {name} <Muted>{lastUsedAt ? `last used ${formatTime(lastUsedAt, zone)}` : "never used"}</Muted>
    </span>
  ));
  return (
    <>
      {directory.enabledLeavers.length > 0 && (
        <Notice kind="warning">
          <EnabledLeavers ids={directory.enabledLeavers} />
        </Notice>
      )}
      {problems.length > 0 && (
        <Notice kind="warning" title={`${count(problems.length, "problem")} in the last 24 hours`}>
          <p>
            {problems[0]?.request}: {problems[0]?.message} <TextLink href={PROBLEMS_URL}>See the problems</TextLink>
          </p>
        </Notice>
      )}
      <div className="grid gap-4 lg:grid-cols-2">
        <Card
          title="What the directory needs"
          hint="The key can touch users and the directory's own groups, and nothing else."
          actions={<NewKey scope="provision" text="New provisioning key" />}
        >
          <div className="space-y-3">
            <Snippet label="the SCIM URL" text={url} />
            {!url.startsWith("https:") && (
              <p className="text-xs text-muted">
                Entra ID and Okta need an HTTPS address that they can reach. Put a TLS proxy in front, and set{" "}
                <Code>FA_RBAC_PUBLIC_URL</Code>.
              </p>
            )}
            <Facts
              rows={[["Keys", keys.length > 0 ? keyLines : <Muted key="none">None has the scope provision.</Muted>]]}
            />
          </div>
        </Card>
        <Card title="What it has sent">
          <Facts
            rows={[
              [
                "Users",
                `${formatNumber(directory.provisionedUsers)} of the policy's ${formatNumber(policy.user.size)}`,
              ],
              [
                "Groups",
                <TextLink key="groups" href="/directory?tab=groups">
                  {formatNumber(directory.groups)}
                </TextLink>,
              ],
              [
                "Last change",
                lastChange ? (
                  `${formatTime(lastChange.at, zone)}: ${lastChange.message}`
                ) : (
                  <Muted key="none">None yet</Muted>
                ),
              ],
            ]}
          />
        </Card>
      </div>
      <div className="grid items-start gap-4 lg:grid-cols-3">
        {PROVIDERS.map(({ name, steps }) => (
          <Card key={name} title={name}>
            <ol className="list-decimal space-y-2 pl-5 marker:text-muted">
              {steps.map((step, index) => (
                <li key={index} className="pl-1">
                  {step}
                </li>
              ))}
            </ol>
          </Card>
        ))}
      </div>
    </>
  );
}
