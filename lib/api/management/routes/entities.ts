import { capitalize } from "../../../base/text/phrases";
import { pageSchema } from "../../../operations/kit/paging";
import { deleteEntity } from "../../../operations/policy/delete-entity";
import { hasPeriods, nounOf } from "../../../operations/policy/entity-address";
import { getEntity } from "../../../operations/policy/get-entity";
import { listEntities } from "../../../operations/policy/list-entities";
import { saveEntity } from "../../../operations/policy/save-entity";
import { documentPart } from "../../../operations/schemas/basics";
import { KIND_NOUNS } from "../../../policy/labels";
import { ANSWERS_A_CHANGE } from "../change-reply";
import { readNameOf, RESOURCES, sentNameOf, type Resource } from "../resources";
import { PAGED, readJsonBody, route, VIEWED, WRITTEN, type Call, type Route } from "../route";

function routesOf(resource: Resource): Route[] {
  const { kind, path, group, layer } = resource;
  const noun = nounOf({ kind, key: [layer ?? ""] });
  const addressIn = ({ params }: Call) => ({ kind, key: [...(layer ? [layer] : []), ...Object.values(params)] });
  const asRead = documentPart(readNameOf(resource));

  const get = route({
    method: "GET",
    path,
    group,
    summary: `${kind === "settings" ? "The" : "One"} ${noun}, with an ETag for If-Match.`,
    operation: getEntity,
    query: VIEWED,
    input: addressIn,
    reply: ({ revision, etag, entity }) => ({ revision, etag, body: entity }),
    output: { schema: asRead },
  });
  const save = route({
    method: "PUT",
    path,
    group,
    summary: hasPeriods(kind)
      ? `Creates the ${noun}, or replaces its periods. A conflict is refused.`
      : `Creates or replaces the ${noun}.${kind === "role" ? " Its members stay, unless they are given." : ""}`,
    operation: saveEntity,
    query: hasPeriods(kind) || kind === "settings" ? WRITTEN : ["renameTo", "confirmRename", ...WRITTEN],
    ownBody: { schema: documentPart(sentNameOf(resource)) },
    input: async (call) => ({ ...addressIn(call), body: await readJsonBody(call.request) }),
    ...ANSWERS_A_CHANGE,
  });
  if (kind === "settings") return [get, save];

  const plural = layer ? `${layer} roles` : KIND_NOUNS[kind][1];
  const list = route({
    method: "GET",
    path: path.replace(/(\/\{\w+\})+$/, ""),
    group,
    summary:
      kind === "membership" ? "Those who are assigned to the role by name." : `${capitalize(plural)}, in order of key.`,
    operation: listEntities,
    query: [...PAGED, ...VIEWED],
    input: addressIn,
    output: { schema: pageSchema(asRead) },
  });
  const remove = route({
    method: "DELETE",
    path,
    group,
    summary: hasPeriods(kind)
      ? `Takes the ${noun} away. Doing so again changes nothing.`
      : `Deletes the ${noun}, and all that depends on it.`,
    operation: deleteEntity,
    query: WRITTEN,
    input: addressIn,
    ...ANSWERS_A_CHANGE,
  });
  return [list, get, save, remove];
}

export const ENTITY_ROUTES = RESOURCES.flatMap(routesOf);
