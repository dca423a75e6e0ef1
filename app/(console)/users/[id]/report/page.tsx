import { notFound } from "next/navigation";
import { Conditions } from "@/components/access/conditions";
import { GrantPaths } from "@/components/access/grant-paths";
import { AccessBadge } from "@/components/access/states";
import { modelPage, titleFrom } from "@/components/shell/model-page";
import { Card, Code, Facts } from "@/components/ui/card";
import { ModelProvider } from "@/components/ui/model-context";
import { Page } from "@/components/ui/page";
import { PrintButton } from "@/components/ui/print-button";
import { UserOverview } from "@/components/users/user-overview";
import { pathsBehind, periodOf } from "@/lib/analysis/access/effective";
import { termsOf } from "@/lib/analysis/access/terms";
import { accessOfPair, pairsOfUser, permissionParam } from "@/lib/console/access";
import { links } from "@/lib/console/links";
import { getHeadHash } from "@/lib/operations/history/get-head-hash";
import { displayName } from "@/lib/policy/model";
import { formatTime } from "@/lib/policy/time-words";

export const generateMetadata = titleFrom("id");

const CELL = "px-4 py-1.5 text-left align-top";

export default modelPage<"id">(async (model, _, { id }) => {
  const { headHash: hash } = await getHeadHash(model.context, {});
  const { engine, now, zone, revision } = model;
  const entry = engine.directory.findUser(id) ?? notFound();
  const { user } = entry;
  return (
    <Page parent={{ label: displayName(user), href: links.user(id) }} title="Access report" actions={<PrintButton />}>
      <Card>
        <Facts
          rows={[
            ["User", `${displayName(user)} (${id})${user.disabled ? ", disabled" : ""}`],
            ["As of", `${formatTime(now, zone)}, revision ${revision}`],
            ["Head hash", <Code key="hash">{hash}</Code>],
          ]}
        />
      </Card>
      <Card flush title="Permissions" hint="The most that this user could be allowed, in some session and context.">
        <div
          tabIndex={0}
          role="region"
          aria-label="Every permission"
          className="overflow-x-auto print:overflow-visible"
        >
          <table className="stacks w-full">
            <thead className="max-sm:hidden!">
              <tr>
                {["Permission", "Access", "Conditions, or what blocks it", "Granted by"].map((label) => (
                  <th key={label} className={`${CELL} caption`}>
                    {label}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {pairsOfUser(model, entry)
                .map((pair) => accessOfPair(model, pair))
                .map((access) => (
                  <tr key={permissionParam(access.permission)} className="break-inside-avoid border-t">
                    <td data-label="" className={`${CELL} w-1/5`}>
                      <b className="font-medium">{access.permission.operation}</b> {access.permission.type}
                    </td>
                    <td data-label="Access" className={CELL}>
                      <AccessBadge state={access.state} until={periodOf(engine, access, now).until} />
                    </td>
                    <td data-label="Conditions" className={CELL}>
                      <Conditions terms={termsOf(engine, access, now)} />
                    </td>
                    <td data-label="Granted by" className={`${CELL} w-1/6`}>
                      <GrantPaths paths={pathsBehind(engine, access, now)} />
                    </td>
                  </tr>
                ))}
            </tbody>
          </table>
        </div>
      </Card>
      <ModelProvider facts={{ zone, mayEdit: false }}>
        <UserOverview model={model} entry={entry} />
      </ModelProvider>
    </Page>
  );
});
