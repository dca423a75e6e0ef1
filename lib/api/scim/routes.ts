import type { OutgoingHttpHeaders } from "node:http";
import type { Refusal } from "../../base/refusal";
import { found } from "../../operations/kit/look-up";
import type { Context } from "../../operations/kit/operation";
import { matchesTag, requirePreconditions, type Preconditions } from "../../operations/kit/preconditions";
import { createUser } from "../../operations/scim/create-user";
import { deleteGroup } from "../../operations/scim/delete-group";
import { deleteUser } from "../../operations/scim/delete-user";
import { getGroup } from "../../operations/scim/get-group";
import { getUser } from "../../operations/scim/get-user";
import { saveGroup } from "../../operations/scim/save-group";
import { searchGroups } from "../../operations/scim/search-groups";
import { searchUsers } from "../../operations/scim/search-users";
import { updateUser } from "../../operations/scim/update-user";
import { requireRecord } from "../../scim/read-resource";
import { weakTag, type Represented } from "../../scim/representation";
import { sameName } from "../../scim/schemas";
import { resourceTypes, schemas, serviceProviderConfig } from "./discovery";
import { EVERY_SEARCH, listResponse, projectionIn, search } from "./search";

export interface ScimCall {
  context: Context;
  baseUrl: string;
  /** The last segment of the path, where the route has one for an id. */
  id: string;
  query: Record<string, string>;
  body: unknown;
  /** Why the body is refused, though it could be read. */
  fault?: Refusal;
  preconditions: Preconditions;
}

export interface ScimReply {
  status: number;
  body?: object;
  headers?: OutgoingHttpHeaders;
}

type Answer = (call: ScimCall) => Promise<ScimReply> | ScimReply;

const ok = (body: object): ScimReply => ({ status: 200, body });
const NO_CONTENT: ScimReply = { status: 204 };

function withResource({ resource, location, etag }: Represented, status = 200): ScimReply {
  return { status, body: resource, headers: { ETag: weakTag(etag), Location: location } };
}

const answerOf = ({ baseUrl, query }: ScimCall) => ({ baseUrl, ...projectionIn(query) });

const reading =
  (get: typeof getUser): Answer =>
  async (call) => {
    const { ifMatch, ifNoneMatch } = call.preconditions;
    const read = await get(call.context, { id: call.id, ...answerOf(call) });
    requirePreconditions({ ifMatch }, read.etag, "resource");
    const reply = withResource(read);
    return ifNoneMatch !== undefined && matchesTag(ifNoneMatch, [read.etag])
      ? { ...reply, status: 304, body: undefined }
      : reply;
  };

const listing =
  (searches: typeof EVERY_SEARCH): Answer =>
  async ({ context, query, body, baseUrl }) =>
    ok(await search(context, searches, body === undefined ? query : requireRecord(body), baseUrl));

const deleting =
  (remove: typeof deleteUser): Answer =>
  async ({ context, id, preconditions }) => {
    await remove(context, { id, ...preconditions });
    return NO_CONTENT;
  };

const updatingUser =
  (isPatch: boolean): Answer =>
  async (call) => {
    const { context, id, body, fault, preconditions } = call;
    return withResource(await updateUser(context, { id, body, fault, isPatch, ...preconditions, ...answerOf(call) }));
  };

const savingGroup =
  (isNew: boolean): Answer =>
  async (call) => {
    const { context, body, preconditions } = call;
    const answer = answerOf(call);
    const { id } = await saveGroup(context, { id: isNew ? undefined : call.id, body, ...preconditions, ...answer });
    return withResource(await getGroup(context, { id, ...answer }), isNew ? 201 : 200);
  };

async function patchGroup({ context, id, body, preconditions, baseUrl }: ScimCall): Promise<ScimReply> {
  await saveGroup(context, { id, body, isPatch: true, baseUrl, ...preconditions });
  const { headers } = withResource(await getGroup(context, { id, baseUrl, excludedAttributes: ["members"] }));
  return { ...NO_CONTENT, headers };
}

function described(list: (baseUrl: string) => { id: string }[], noun: string): [Answer, Answer] {
  return [
    ({ baseUrl }) => ok(listResponse(list(baseUrl))),
    ({ baseUrl, id }) =>
      ok(
        found(
          list(baseUrl).find((item) => sameName(item.id, id)),
          noun,
          id,
        ),
      ),
  ];
}

const [listResourceTypes, getResourceType] = described(resourceTypes, "resource type");
const [listSchemas, getSchema] = described(schemas, "schema");

/** By path below /scim/v2, in lower case, and then by method. */
export const SCIM_ROUTES: Record<string, Record<string, Answer>> = {
  "": { GET: listing(EVERY_SEARCH) },
  ".search": { POST: listing(EVERY_SEARCH) },
  users: {
    GET: listing([searchUsers]),
    POST: async (call) => withResource(await createUser(call.context, { body: call.body, ...answerOf(call) }), 201),
  },
  "users/.search": { POST: listing([searchUsers]) },
  "users/{id}": {
    GET: reading(getUser),
    PUT: updatingUser(false),
    PATCH: updatingUser(true),
    DELETE: deleting(deleteUser),
  },
  groups: { GET: listing([searchGroups]), POST: savingGroup(true) },
  "groups/.search": { POST: listing([searchGroups]) },
  "groups/{id}": { GET: reading(getGroup), PUT: savingGroup(false), PATCH: patchGroup, DELETE: deleting(deleteGroup) },
  serviceproviderconfig: { GET: ({ baseUrl }) => ok(serviceProviderConfig(baseUrl)) },
  resourcetypes: { GET: listResourceTypes },
  "resourcetypes/{id}": { GET: getResourceType },
  schemas: { GET: listSchemas },
  "schemas/{id}": { GET: getSchema },
};
