import { z } from "zod";
import { defineOperation } from "../kit/operation";
import { inProcess, properties } from "../schemas/basics";
import { ADDRESS_INPUT, describeEntity, entityTagOf, requireEntity } from "./entity-address";
import { openView, READ_AT, VIEW_INPUT } from "./open-view";

/** One user, role, member or any other part of the policy. */
export const getEntity = defineOperation({
  permission: "policy.read",
  input: z.object({ ...ADDRESS_INPUT, ...VIEW_INPUT }),
  output: z.object({ ...READ_AT, entity: properties, etag: inProcess<string | undefined>() }),
  async work(context, input) {
    const { engine, revision } = await openView(context, input);
    const entity = requireEntity(engine.policy, input);
    return { revision, entity: describeEntity(input.kind, entity), etag: entityTagOf(engine, input) };
  },
});
