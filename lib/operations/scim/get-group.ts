import { z } from "zod";
import { Projection } from "../../scim/projection";
import { GROUP_RESOURCE } from "../../scim/schemas";
import { defineOperation } from "../kit/operation";
import { openGroup, requireGroupRecord } from "./group-records";
import { ANSWER_INPUT, projected, RESOURCE_OUTPUT } from "./kit";

export const getGroup = defineOperation({
  permission: "directory.provision",
  input: z.object({ id: z.string(), ...ANSWER_INPUT }),
  output: RESOURCE_OUTPUT,
  async work({ store }, { id, baseUrl, ...wanted }) {
    const projection = new Projection(GROUP_RESOURCE, wanted);
    const record = await requireGroupRecord(store, id);
    return projected(
      projection,
      await openGroup(store, baseUrl, record, projection.includes("members") ? undefined : []),
    );
  },
});
