import { setImmediate as nextTurn } from "node:timers/promises";
import { listInSteps } from "../analysis/access/catalog";
import { FINDING_KINDS } from "../analysis/lint/finding";
import { replayOnDraft } from "../api/replay";
import type { Right } from "../auth/rights";
import { chunksOf } from "../base/collections";
import { Refusal } from "../base/refusal";
import { matcherFor } from "../base/text/search";
import type { UserEntry } from "../engine/directory";
import type { ExportedTable } from "../formats/exported-table";
import { inSlices } from "../jobs/slices";
import type { User } from "../policy/model";
import { formatInstant } from "../rules/instant";
import { readDecisions } from "../store/decision-records";
import type { DecisionRecord } from "../store/generated/client";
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
import { decisionFilter } from "./decisions";
import { FINDING_LISTING, findingsOf } from "./findings";
import { historyCells, historyFilter, subjectIn } from "./history";
import { impactCells, requireImpact } from "./impact-report";
import { steadyEngine, type Model } from "./model";
import { selectInSteps, type Listing } from "./paging";
import { getRuntime } from "./runtime";

type Table = Omit<ExportedTable, "stamp">;

export interface Report {
  right: Right;
  table(model: Model, query: URLSearchParams): Table | Promise<Table>;
}

/** A download goes on across many turns, so it reads from an engine that stays as it is. */
const steady = async (model: Model) => ({ engine: await steadyEngine(model), now: model.now });

const select = <Item>(items: readonly Item[], query: URLSearchParams, how: Listing<Item>) =>
  inSlices(selectInSteps(items, query, how));

const USERS_A_TURN = 100;

function requireUser({ engine }: Pick<Model, "engine">, id: string | null): UserEntry {
  const entry = engine.directory.findUser(id ?? "");
  if (!entry) throw new Refusal("not_found", "There is no such user.");
  return entry;
}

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

/** All that can be downloaded as a table. Each takes the parameters of its page, less the paging. */
export const REPORTS = {
  impact: {
    right: "read",
    table: (_, query) => ({
      columns: ["effect", "user", "name", "type", "operation", "before", "after"],
      rows: impactCells(requireImpact(query.get("id"))),
    }),
  },
  "user-access": {
    right: "read",
    async table(model, query) {
      const setting = await steady(model);
      return {
        columns: ACCESS_COLUMNS,
        rows: accessCells(
          setting,
          await select(pairsOfUser(setting, requireUser(setting, query.get("user"))), query, pairListing(setting)),
          query,
        ),
      };
    },
  },
  "who-can": {
    right: "read",
    async table(model, query) {
      const setting = await steady(model);
      const permission = permissionIn(setting.engine, query.get("permission"));
      if (!permission) throw new Refusal("not_found", "There is no such permission.");
      const pairs = await inSlices(findPairsOfPermissionInSteps(setting, permission, query.get("object") || undefined));
      return {
        columns: ACCESS_COLUMNS,
        rows: accessCells(setting, await select(pairs, query, pairListing(setting)), query),
      };
    },
  },
  matrix: {
    right: "read",
    async table(model, query) {
      const setting = await steady(model);
      const [isUser, isPermission] = [matcherFor(query.get("users") ?? ""), matcherFor(query.get("permissions") ?? "")];
      const pairsOf = ({ id, name = "" }: User) =>
        isUser(`${id} ${name}`)
          ? pairsOfUser(setting, requireUser(setting, id)).filter(({ permission }) =>
              isPermission(`${permission.operation} ${permission.type}`),
            )
          : [];
      // It takes turns by users too, since a search may leave most of them without a row.
      async function* rows() {
        for (const users of chunksOf(await inSlices(listInSteps(setting.engine, "user")), USERS_A_TURN)) {
          for (const user of users) yield* accessCells(setting, pairsOf(user), query);
          await nextTurn();
        }
      }
      return { columns: ACCESS_COLUMNS, rows: rows() };
    },
  },
  comparison: {
    right: "read",
    async table(model, query) {
      const entries = [requireUser(model, query.get("left")), requireUser(model, query.get("right"))] as [
        UserEntry,
        UserEntry,
      ];
      const rows = (await select(compareUsers(model, entries), query, COMPARISON_LISTING)).map(
        ({ permission, sides, differs }) => [
          permission.type,
          permission.operation,
          differs,
          ...sides.flatMap((side, index) => [entries[index]!.user.id, side?.state ?? "none", side?.words]),
        ],
      );
      return {
        columns: [
          "type",
          "operation",
          "differs",
          ...["left", "right"].flatMap((side) => [`${side}User`, `${side}AtMost`, `${side}Conditions`]),
        ],
        rows,
      };
    },
  },
  findings: {
    right: "read",
    table: async (model, query) => ({
      columns: ["kind", "finding", "why"],
      rows: (await select(await findingsOf(model), query, FINDING_LISTING)).map(({ kind, message }) => [
        kind,
        message,
        FINDING_KINDS[kind].why,
      ]),
    }),
  },
  history: {
    right: "readHistory",
    table: ({ zone }, query) => ({
      columns: ["sequence", "revision", "at", "who", "action", "note", "change", "details", "before", "after", "hash"],
      rows: historyCells(getRuntime().store.db, historyFilter(query, zone, subjectIn(query)), zone, subjectIn(query)),
    }),
  },
  decisions: {
    right: "read",
    table: ({ zone }, query) => ({
      columns: DECISION_COLUMNS,
      rows: mapped(readDecisions(getRuntime().store.db, decisionFilter(query, zone)), decisionCells),
    }),
  },
  replay: {
    right: "read",
    table: async (_, query) => ({
      columns: ["wouldBe", "wouldBeReason", ...DECISION_COLUMNS],
      rows: mapped(
        await replayOnDraft(getRuntime(), query.get("draft") ?? ""),
        ({ record, reason, differs }) => differs && [reason ? "deny" : "allow", reason, ...decisionCells(record)],
      ),
    }),
  },
} satisfies Record<string, Report>;
