import { z } from "zod";
import { Projection } from "../../scim/projection";
import { openDirectory } from "../../store/directory/enrolment";
import { defineOperation } from "../kit/operation";
import { ANSWER_INPUT, projected, RESOURCE_OUTPUT } from "./kit";
import { definitionFor, openUser } from "./user-records";

export const getUser = defineOperation({
  permission: "directory.provision",
  input: z.object({ id: z.string(), ...ANSWER_INPUT }),
  output: RESOURCE_OUTPUT,
  async work({ store }, { id, baseUrl, ...wanted }) {
    const { settings } = await openDirectory(store);
    const opened = await openUser(store, settings, baseUrl, id);
    return projected(new Projection(definitionFor(settings, opened.view.sent), wanted), opened);
  },
});
