import { setImmediate as nextTurn } from "node:timers/promises";
import { listInSteps } from "../analysis/access/catalog";
import { FINDING_KINDS, severityOf } from "../analysis/lint/finding";
import { chunksOf } from "../base/collections";
import { Refusal } from "../base/refusal";
import { matcherFor } from "../base/text/search";
import type { UserEntry } from "../engine/directory";
import { inSlices } from "../jobs/slices";
import { exportDecisions } from "../operations/decisions/export-decisions";
import { replayDecisions } from "../operations/drafts/replay-decisions";
import { exportHistory } from "../operations/history/export-history";
import { requireUser } from "../operations/kit/look-up";
import type { User } from "../policy/model";
import { formatInstant } from "../rules/instant";
import type { DecisionRecord } from "../store/decision-records";
import {
  ACCESS_COLUMNS,
  accessCells,
  compareUsers,
  COMPARISON_LISTING,
  findPairsOfPermissionInSteps,
  pairListing,
  pairsOfUser,
  permissionIn,
} from "./access";
import { decisionFilterIn } from "./decisions";
import { FINDING_LISTING, findingsOf } from "./findings";
import { HISTORY_COLUMNS, historyCells, historyFilterIn, subjectIn } from "./history";
import { IMPACT_COLUMNS, impactCells, requireImpact } from "./impact-report";
import { givenIn } from "./links";
import { LIST_REPORTS } from "./list-reports";
import type { Model } from "./model";
import { select, steady, tableOf, type Report, type Table } from "./report";
import { SHORT_LIST_REPORTS } from "./short-list-reports";

const USERS_A_TURN = 100;

const userIn = ({ engine }: Pick<Model, "engine">, id: string | null) => requireUser(engine, id ?? "");

async function* mapped<Item, Row>(items: AsyncIterable<Item>, toRow: (item: Item) => Row | false): AsyncIterable<Row> {
  for await (const item of items) {
    const row = toRow(item);
    if (row) yield row;
  }
}

const DECISION_COLUMNS = [
  "at",
  "revision",
  "user",
  "operation",
  "type",
  "object",
  "decision",
  "reason",
  "activeRoles",
  "request",
];

function decisionCells({
  at,
  revision,
  userId,
  operation,
  type,
  objectId,
  reason,
  activeRoles,
  request,
}: DecisionRecord) {
  return [
    formatInstant(+at),
    revision,
    userId,
    operation,
    type,
    objectId,
    reason ? "deny" : "allow",
    reason,
    activeRoles.join("; "),
    request,
  ];
}

async function userAccess(model: Model, query: URLSearchParams): Promise<Table> {
  const setting = await steady(model);
  const pairs = pairsOfUser(setting, userIn(setting, query.get("user")));
  return {
    columns: ACCESS_COLUMNS,
    rows: accessCells(setting, await select(pairs, query, pairListing(setting)), query),
  };
}

async function whoCan(model: Model, query: URLSearchParams): Promise<Table> {
  const setting = await steady(model);
  const permission = permissionIn(setting.engine, query.get("permission"));
  if (!permission) throw new Refusal("not_found", "There is no such permission.");
  const pairs = await inSlices(findPairsOfPermissionInSteps(setting, permission, givenIn(query, "object")));
  return {
    columns: ACCESS_COLUMNS,
    rows: accessCells(setting, await select(pairs, query, pairListing(setting)), query),
  };
}

async function matrix(model: Model, query: URLSearchParams): Promise<Table> {
  const setting = await steady(model);
  const isUser = matcherFor(query.get("users") ?? "");
  const isPermission = matcherFor(query.get("permissions") ?? "");
  function pairsOf({ id, name = "" }: User) {
    const pairs = isUser(`${id} ${name}`) ? pairsOfUser(setting, userIn(setting, id)) : [];
    return pairs.filter(({ permission }) => isPermission(`${permission.operation} ${permission.type}`));
  }
  // It takes turns by users too, since a search may leave most of them without a row.
  async function* rows() {
    for (const users of chunksOf(await inSlices(listInSteps(setting.engine, "user")), USERS_A_TURN)) {
      for (const user of users) yield* accessCells(setting, pairsOf(user), query);
      await nextTurn();
    }
  }
  return { columns: ACCESS_COLUMNS, rows: rows() };
}

async function comparison(model: Model, query: URLSearchParams): Promise<Table> {
  const entries: [UserEntry, UserEntry] = [userIn(model, query.get("left")), userIn(model, query.get("right"))];
  const compared = await select(compareUsers(model, entries), query, COMPARISON_LISTING);
  const rows = compared.map(({ permission, sides, differs }) => [
    permission.type,
    permission.operation,
    differs,
    ...entries.flatMap(({ id }, side) => [id, sides[side]?.state ?? "none", sides[side]?.words]),
  ]);
  const sideColumns = ["left", "right"].flatMap((side) => [`${side}User`, `${side}AtMost`, `${side}Conditions`]);
  return { columns: ["type", "operation", "differs", ...sideColumns], rows };
}

async function findings(model: Model, query: URLSearchParams): Promise<Table> {
  return tableOf(await select(await findingsOf(model), query, FINDING_LISTING), {
    kind: ({ kind }) => kind,
    finding: ({ message }) => message,
    why: ({ kind }) => FINDING_KINDS[kind].why,
    severity: ({ kind }) => severityOf(kind),
  });
}

function impact(_: Model, query: URLSearchParams): Table {
  return { columns: IMPACT_COLUMNS, rows: impactCells(requireImpact(query.get("id"))) };
}

async function history({ context, zone, revision }: Model, query: URLSearchParams): Promise<Table> {
  const { entries } = await exportHistory(context, {
    ...historyFilterIn(query, zone),
    subject: subjectIn(query),
    subjectRevision: revision,
  });
  return { columns: HISTORY_COLUMNS, rows: historyCells(entries, zone) };
}

async function decisions({ context, zone }: Model, query: URLSearchParams): Promise<Table> {
  const { records } = await exportDecisions(context, decisionFilterIn(query, zone));
  return { columns: DECISION_COLUMNS, rows: mapped(records, decisionCells) };
}

async function replay({ context }: Model, query: URLSearchParams): Promise<Table> {
  const { replayed } = await replayDecisions(context, { id: query.get("draft") ?? "" });
  const rows = mapped(
    replayed,
    ({ record, reason, differs }) => differs && [reason ? "deny" : "allow", reason, ...decisionCells(record)],
  );
  return { columns: ["wouldBe", "wouldBeReason", ...DECISION_COLUMNS], rows };
}

/** All that can be downloaded as a table. Each takes the parameters of its page, less the paging. */
export const REPORTS = {
  ...LIST_REPORTS,
  ...SHORT_LIST_REPORTS,
  "user-access": userAccess,
  "who-can": whoCan,
  matrix,
  comparison,
  findings,
  impact,
  history,
  decisions,
  replay,
} satisfies Record<string, Report>;
