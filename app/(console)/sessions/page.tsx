import { FlaskConical, Ticket } from "lucide-react";
import { endSession } from "@/app/actions/sessions";
import { ConfirmButton } from "@/components/forms/confirm-button";
import { RoleLinks, UserLink } from "@/components/names/names";
import { SessionEditor } from "@/components/sessions/session-editor";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { ExportMenu } from "@/components/table/export-menu";
import { ButtonLink } from "@/components/ui/button";
import { Code, Muted } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { givenIn, links } from "@/lib/console/links";
import { storedPage } from "@/lib/console/stored-page";
import { listSessions } from "@/lib/operations/sessions/list-sessions";
import { formatTime } from "@/lib/policy/time-words";

export const metadata = { title: "Sessions" };

const COLUMNS = [
  { id: "user", label: "User" },
  { id: "roles", label: "Active roles" },
  { id: "id", label: "Id" },
  { id: "opened", label: "Opened", hidden: true },
  { id: "used", label: "Last used" },
  { id: "ends", label: "Ends if idle" },
  { id: "actions", label: "Actions", alignRight: true },
];

export default modelPage(
  async ({ context, engine, zone, now, may }, query) => {
    const filter = { user: givenIn(query, "user"), search: givenIn(query, "q") };
    const found = await storedPage(query, (paging) => listSessions(context, { ...filter, ...paging }));
    const items = found.items.map((session) => {
      const { id, user, roles } = session;
      const entry = engine.directory.users.get(user);
      const active =
        entry && !entry.user.disabled
          ? engine.holdings.activate(engine.holdings.of(entry, now), roles).kept.map(({ name }) => name)
          : [];
      const cells = {
        user: <UserLink id={user} name={entry?.user.name} />,
        roles:
          roles.length === 0 ? (
            <Muted>None</Muted>
          ) : (
            <RoleLinks
              layer="static"
              names={active}
              suspended={roles.filter((name) => !active.includes(name))}
              most={5}
            />
          ),
        id: (
          <Muted>
            <Code>{id}</Code>
          </Muted>
        ),
        opened: formatTime(session.createdAt, zone),
        used: formatTime(session.lastUsedAt, zone),
        ends: formatTime(session.endsAt, zone),
        actions: (
          <span className="inline-flex">
            <ButtonLink
              look="quiet"
              icon={FlaskConical}
              label={`Simulate in ${user}'s session`}
              href={links.simulator({ user, session: "live", sessionId: id })}
            />
            <SessionEditor session={{ id, user, roles }} />
            {may("sessions.write") && (
              <ConfirmButton
                isInRow
                title={`End ${user}'s session`}
                description="Requests that name it are denied from now on."
                verb="End it"
                done="Ended"
                action={endSession.bind(null, id)}
              />
            )}
          </span>
        ),
      };
      return { key: id, cells };
    });
    return (
      <Page
        title="Sessions"
        description="Live sessions, each with the roles chosen for it. One that is struck through is no longer held, and counts for nothing."
        actions={<SessionEditor />}
      >
        <DataTable
          noun="sessions"
          columns={COLUMNS}
          page={{ ...found, items }}
          filters={[{ name: "user", label: "User", source: { kind: "user" } }]}
          actions={<ExportMenu report="sessions" />}
          empty={
            <EmptyState icon={Ticket} title="There are no live sessions">
              Applications open them through the API, and send the id as context.session.
            </EmptyState>
          }
        />
      </Page>
    );
  },
  { permission: "sessions.read", isAlwaysLive: true },
);
