import { z } from "zod";
import { countChanges, readChanges } from "../../store/history";
import { policyChangeOf } from "../../store/log";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfStored, pageSchema, withNumericCursor } from "../kit/paging";
import { searchText, text } from "../schemas/basics";
import { CHANGE } from "../schemas/changes";
import { getHistoryEntry } from "./get-history-entry";

/** What one entry of the log changed, before and after. */
export const listEntryChanges = defineOperation({
  permission: "history.read",
  input: z.object({ sequence: text, search: searchText.optional(), ...PAGE_INPUT }),
  output: pageSchema(CHANGE),
  async work(context, input) {
    const { searches } = context.store;
    const { sequence } = await getHistoryEntry(context, input);
    const filter = { sequence, search: input.search };
    const page = await pageOfStored(input, {
      read: (range) => readChanges(searches, filter, withNumericCursor(range)),
      keyOf: ({ position }) => String(position),
      count: (isFiltered) => countChanges(searches, isFiltered ? filter : { sequence }),
    });
    return mapItems(page, policyChangeOf);
  },
});
