// Whole resources, as answers give them.
import { fingerprint } from "../base/fingerprint";
import type { JsonObject } from "../base/json";
import { GROUP_SCHEMA, isExtension, USER_SCHEMA } from "./schemas";

export interface Stamps {
  id: string;
  createdAt: Date;
  modifiedAt: Date;
}

/** A user or a group that another resource names. */
export interface Reference {
  id: string;
  display: string;
}

export interface Represented {
  resource: JsonObject;
  location: string;
  /** Without its quotes. */
  etag: string;
}

export const weakTag = (etag: string) => `W/"${etag}"`;

const SCHEMA_OF = { User: USER_SCHEMA, Group: GROUP_SCHEMA };
type ResourceType = keyof typeof SCHEMA_OF;

const locationOf = (baseUrl: string, type: ResourceType, id: string) => `${baseUrl}/${type}s/${id}`;

function represent(type: ResourceType, baseUrl: string, stamps: Stamps, attributes: JsonObject, etag: string) {
  const { id, createdAt, modifiedAt } = stamps;
  const location = locationOf(baseUrl, type, id);
  const meta = {
    resourceType: type,
    created: createdAt.toISOString(),
    lastModified: modifiedAt.toISOString(),
    location,
    version: weakTag(etag),
  };
  const schemas = [SCHEMA_OF[type], ...Object.keys(attributes).filter(isExtension)];
  return { resource: { schemas, id, ...attributes, meta }, location, etag };
}

export function representUser(
  baseUrl: string,
  stamps: Stamps,
  attributes: JsonObject,
  inGroups: Reference[],
): Represented {
  const groups = inGroups.map(({ id, display }) => ({
    value: id,
    $ref: locationOf(baseUrl, "Group", id),
    display,
    type: "direct",
  }));
  return represent("User", baseUrl, stamps, { ...attributes, groups }, fingerprint([attributes, inGroups]));
}

function representMember(baseUrl: string, { id, display }: Reference): JsonObject {
  return { value: id, $ref: locationOf(baseUrl, "User", id), display, type: "User" };
}

/** Its tag is its version, since a digest would cost as much as the group is large. */
export function representGroup(
  baseUrl: string,
  stamps: Stamps & { version: number },
  attributes: JsonObject,
  references: Reference[],
): Represented {
  const members = references.map((reference) => representMember(baseUrl, reference));
  return represent("Group", baseUrl, stamps, { ...attributes, members }, String(stamps.version));
}
