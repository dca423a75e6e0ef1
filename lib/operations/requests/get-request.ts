import { z } from "zod";
import { defineOperation } from "../kit/operation";
import { text } from "../schemas/basics";
import { ACCESS_REQUEST } from "../schemas/requests";
import { requireRequest } from "./deciding";
import { openRequests } from "./present";

export const getRequest = defineOperation({
  permission: "requests.read",
  input: z.object({ id: text }),
  output: ACCESS_REQUEST,
  async work({ store }, { id }) {
    const request = await requireRequest(store.db, id);
    return (await openRequests(store)).viewOf(request);
  },
});
