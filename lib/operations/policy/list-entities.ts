import { z } from "zod";
import { listedByKey } from "../../analysis/access/catalog";
import { joinKey, keyOf } from "../../policy/model";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfSorted, pageSchema } from "../kit/paging";
import { properties } from "../schemas/basics";
import { ADDRESS_INPUT, describeEntity, requireEntity } from "./entity-address";
import { openView, READ_AT, VIEW_INPUT } from "./open-view";

/** All of one kind in order of key, or those whose key starts with some parts: a layer's roles, or a role's members. */
export const listEntities = defineOperation({
  permission: "policy.read",
  input: z.object({ ...ADDRESS_INPUT, ...PAGE_INPUT, ...VIEW_INPUT }),
  output: pageSchema(properties).extend(READ_AT),
  async work(context, input) {
    const { kind, key } = input;
    const { engine, revision } = await openView(context, input);
    if (kind === "membership") requireEntity(engine.policy, { kind: "role", key });
    const entities = listedByKey(engine, kind, key.length > 0 ? joinKey(...key, "") : "");
    const page = pageOfSorted(input, entities, (entity) => keyOf(kind, entity));
    return { revision, ...mapItems(page, (entity) => describeEntity(kind, entity)) };
  },
});
