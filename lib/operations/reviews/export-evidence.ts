import { z } from "zod";
import type { Cell } from "../../formats/exported-table";
import { workbookOf, type Sheet } from "../../formats/xlsx-writer";
import { factsOfRole } from "../../governance/reviews/facts";
import { formatInstant } from "../../rules/instant";
import { readHeadHash } from "../../store/log";
import { readReviewRoles, streamItems, type ItemFilter } from "../../store/reviews/records";
import { defineOperation } from "../kit/operation";
import { inProcess, text } from "../schemas/basics";
import type { ItemView } from "../schemas/reviews";
import { getReview, type ReviewDetails } from "./get-review";
import { itemPresenter, requireReview } from "./present";
import { summaryOf } from "./summary";

type Columns = Record<string, (item: ItemView) => Cell>;

const NAMING: Columns = {
  item: ({ id }) => id,
  basis: ({ basis }) => basis,
  role: ({ frozenAs }) => frozenAs.role,
  user: ({ frozenAs }) => frozenAs.user,
  lender: ({ frozenAs }) => frozenAs.lender,
  name: ({ userName }) => userName,
  reviewer: ({ reviewer }) => reviewer ?? "(the administrators)",
};

const ITEM_COLUMNS: Columns = {
  ...NAMING,
  decision: ({ decision }) => decision,
  decidedBy: ({ decided }) => decided?.by,
  decidedThrough: ({ decided }) => decided?.actor,
  decidedAt: ({ decided }) => decided && formatInstant(+decided.at),
  why: ({ decided }) => decided?.note,
  inBulk: ({ decided }) => decided?.isBulk,
  decisionLogEntry: ({ decided }) => decided?.sequence,
  outcome: ({ outcome }) => outcome,
  outcomeNote: ({ outcomeNote }) => outcomeNote,
  revokedInRevision: ({ revokedIn }) => revokedIn,
  periods: ({ periods }) =>
    periods.map(({ from = "", until = "" }) => (from || until ? `${from}/${until}` : "always")).join("; "),
  rule: ({ rule }) => rule,
  holders: ({ holderCount }) => holderCount,
  grantedBy: ({ granted }) => granted?.by,
  grantedAt: ({ granted }) => granted?.at,
  grantLogEntry: ({ granted }) => granted?.sequence,
  lastUsedAt: ({ lastUsedAt }) => lastUsedAt,
  flags: ({ flags }) => flags.map(({ words }) => words).join(" "),
  laterRoleName: ({ role, frozenAs }) => (role === frozenAs.role ? undefined : role),
  laterUserId: ({ user, frozenAs }) => (user === (frozenAs.user ?? null) ? undefined : user),
};

function sheetsOf(
  review: ReviewDetails,
  headHash: string,
  read: (filter?: Partial<ItemFilter>, withHolders?: boolean) => AsyncIterable<ItemView>,
): Sheet[] {
  async function* rowsOf(items: AsyncIterable<ItemView>, columns: Columns) {
    for await (const item of items) yield Object.values(columns).map((cellOf) => cellOf(item));
  }
  async function* holders() {
    for await (const { id, frozenAs, holders = [] } of read({ user: null }, true))
      for (const user of holders) yield [id, frozenAs.role, user];
  }
  const unreviewed = { ...NAMING, outcome: ITEM_COLUMNS.outcome! };
  return [
    {
      name: "Summary",
      columns: ["what", "value"],
      rows: [...summaryOf(review, "UTC"), ["Head hash when this was exported", headHash]],
    },
    { name: "Items", columns: Object.keys(ITEM_COLUMNS), rows: rowsOf(read(), ITEM_COLUMNS) },
    { name: "Holders by rule", columns: ["item", "role", "user"], rows: holders() },
    {
      name: "Not reviewed",
      columns: Object.keys(unreviewed),
      rows: rowsOf(read({ decision: "undecided" }), unreviewed),
    },
    {
      name: "Reviewers",
      columns: ["reviewer", "items", "keep", "revoke", "undecided"],
      rows: review.byReviewer.map(({ reviewer, items, keep, revoke, undecided }) => [
        reviewer ?? "(the administrators)",
        items,
        keep,
        revoke,
        undecided,
      ]),
    },
  ];
}

/** A workbook, written as it is sent. */
export const exportEvidence = defineOperation({
  permission: "reviews.read",
  input: z.object({ id: text }),
  output: z.object({ fileName: z.string(), pieces: inProcess<AsyncIterable<Uint8Array>>() }),
  async work(context, { id }) {
    const { store } = context;
    const details = await getReview(context, { id });
    const present = await itemPresenter(store, await requireReview(store.db, id));
    async function* read(filter: Partial<ItemFilter> = {}, withHolders = false) {
      for await (const item of streamItems(store.db, { ...filter, reviewId: id }, withHolders)) yield present(item);
    }
    const sheets = sheetsOf(details, await readHeadHash(store.db), read);
    const scope = (await readReviewRoles(store.db, id)).map((role) => {
      const { description, inherits, permissions } = factsOfRole(role);
      return [role.name, description, inherits.join("; "), permissions.join("; ")];
    });
    sheets.splice(1, 0, { name: "Scope", columns: ["role", "description", "inherits", "permissions"], rows: scope });
    return { fileName: `access-review-${id.slice(0, 8)}.xlsx`, pieces: workbookOf(sheets) };
  },
});
