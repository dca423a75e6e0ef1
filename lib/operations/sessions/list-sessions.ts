import { z } from "zod";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfStored, pageSchema } from "../kit/paging";
import { USER_FILTER } from "../schemas/access";
import { searchText } from "../schemas/basics";
import { describeSession, SESSION } from "../schemas/sessions";

/** The live sessions: in order of id by cursor, and the newest first on numbered pages. */
export const listSessions = defineOperation({
  permission: "sessions.read",
  input: z.object({ user: USER_FILTER, search: searchText.optional(), ...PAGE_INPUT }),
  output: pageSchema(SESSION),
  async work({ store: { sessions } }, { user, search, ...paging }) {
    const filter = { user, search };
    const page = await pageOfStored(paging, {
      read: (range) => sessions.listLive(filter, paging.numbered ? "newest" : "id", range),
      keyOf: ({ id }) => id,
      count: (isFiltered) => sessions.countLive(isFiltered ? filter : {}),
    });
    return mapItems(page, (session) => describeSession(sessions, session));
  },
});
