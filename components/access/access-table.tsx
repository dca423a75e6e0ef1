import { ScanSearch } from "lucide-react";
import type { ReactNode } from "react";
import { ACCESS_STATES, pathsBehind, periodOf } from "@/lib/analysis/access/effective";
import { termsOf } from "@/lib/analysis/access/terms";
import { capitalize } from "@/lib/base/text/phrases";
import {
  accessOfPair,
  decideNow,
  excuseFor,
  NEEDS_A_SESSION,
  pairListing,
  permissionParam,
  type Pair,
} from "@/lib/console/access";
import { withQuery } from "@/lib/console/links";
import type { Model } from "@/lib/console/model";
import { mapPage, pageOf } from "@/lib/console/paging";
import { explainGrants } from "@/lib/operations/requests/explain-grants";
import { displayName } from "@/lib/policy/model";
import { Outcome } from "../decisions/outcome";
import { TextLink, UserLink } from "../names/names";
import { DataTable } from "../table/data-table";
import { Badge } from "../ui/badge";
import { EmptyState } from "../ui/notice";
import { AccessDetail } from "./access-detail";
import { BarredRoles } from "./barred-roles";
import { Conditions, SessionCause } from "./conditions";
import { GrantPaths } from "./grant-paths";
import { AccessBadge, STATE_LOOKS } from "./states";

interface Props {
  model: Model;
  pairs: Pair[];
  /** What differs from row to row. */
  by: "user" | "permission";
  query: URLSearchParams;
  actions: ReactNode;
}

const GRANTED = [
  ["own", "Directly"],
  ["inherited", "Inherited"],
  ["only-inherited", "Only inherited"],
] as const;

export async function AccessTable({ model, pairs, by, query, actions }: Props) {
  const { engine, now } = model;
  const shown = pageOf(pairs, query, pairListing(model));
  const { origins } = await explainGrants(model.context, { users: shown.items.map(({ entry }) => entry.user.id) });
  const page = mapPage(shown, (pair) => {
    const {
      entry: { user },
      permission,
    } = pair;
    const access = accessOfPair(model, pair);
    const { verdict, words } = decideNow(model, pair, query);
    const excuse = excuseFor(verdict, access);
    const terms = termsOf(engine, access, now);
    const constraints = terms.periods[0]?.alternatives.flatMap(({ session }) => session?.constraints ?? []);
    const [key, label] =
      by === "user"
        ? [user.id, displayName(user)]
        : [permissionParam(permission), `${permission.operation} ${permission.type}`];
    const cells = {
      user: (
        <div className="xl:min-w-24">
          <UserLink id={user.id} name={user.name} />
        </div>
      ),
      permission: (
        <TextLink
          href={withQuery("/access", { permission: permissionParam(permission) })}
          className="inline-block wrap-break-word! xl:min-w-28"
        >
          <b className="font-medium">{permission.operation}</b> {permission.type}
        </TextLink>
      ),
      state: <AccessBadge state={access.state} until={periodOf(engine, access, now).until} />,
      conditions: (
        <>
          <Conditions terms={terms} />
          {access.state === "conditional" && (
            <BarredRoles holding={engine.holdings.of(pair.entry, now)} permission={permission} />
          )}
        </>
      ),
      through: (
        <div className="xl:min-w-44">
          <GrantPaths
            paths={pathsBehind(engine, access, now)}
            originsOf={(role) => origins.inForce(pair.entry, role, now)}
          />
        </div>
      ),
      now: excuse ? (
        <>
          <Badge>{excuse}</Badge>
          {excuse === NEEDS_A_SESSION && (
            <p className="text-xs text-muted">
              <SessionCause constraints={[...new Set(constraints)]} />
            </p>
          )}
        </>
      ) : verdict === "depends" ? (
        <Badge tone="object">{words}</Badge>
      ) : (
        <Outcome reason={verdict === "denied" ? words : undefined} />
      ),
    };
    return {
      key,
      label,
      cells,
      detail:
        query.get("open") === key ? (
          <AccessDetail model={model} access={access} objectId={pair.objectId} query={query} />
        ) : undefined,
    };
  });
  const columns = [
    { id: by, label: capitalize(by), sortable: true },
    { id: "state", label: "Access", hint: "The most that any session, time and context could allow.", sortable: true },
    { id: "conditions", label: "Conditions, or what blocks it" },
    {
      id: "through",
      label: "Granted by",
      hint: "The static roles that the user holds, and the juniors from which they inherit it.",
    },
    {
      id: "now",
      label: "At this instant",
      hint: "The answer to a request now, with no session and only the values above.",
    },
  ];
  const states = [
    ["possible", "Not blocked"] as const,
    ...ACCESS_STATES.map((state) => [state, capitalize(STATE_LOOKS[state].children)] as const),
  ];
  const empty = (
    <EmptyState icon={ScanSearch} title={by === "user" ? "Nobody can do this" : "This user can do nothing"}>
      {by === "user" ? "No user has a static role that lists it." : "None of their static roles lists a permission."}
    </EmptyState>
  );
  return (
    <DataTable
      isExpandable
      noun={`${by}s`}
      columns={columns}
      page={page}
      filters={[
        { name: "state", label: "Access", options: states },
        { name: "granted", label: "Granted", options: GRANTED },
      ]}
      actions={actions}
      empty={empty}
    />
  );
}
