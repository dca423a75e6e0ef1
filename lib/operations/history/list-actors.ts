import { z } from "zod";
import { readActors } from "../../store/history";
import { defineOperation } from "../kit/operation";
import { names } from "../schemas/basics";

/** Everyone and everything that the log names as having acted. */
export const listActors = defineOperation({
  permission: "history.read",
  input: z.object({}),
  output: z.object({ actors: names }),
  work: async ({ store }) => ({ actors: await readActors(store.searches) }),
});
