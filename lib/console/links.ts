import { nfc } from "../base/text/unicode";
import type { Layer } from "../rules/attributes";

export type SearchParams = Record<string, string | string[] | undefined>;

export function queryOf(params: SearchParams): URLSearchParams {
  return new URLSearchParams(
    Object.entries(params).flatMap(([key, value]) => [value ?? []].flat().map((item) => [key, item])),
  );
}

/** Names are stored in NFC, so that is how a filter must have them. */
export const inNfc = (query: URLSearchParams) =>
  new URLSearchParams([...query].map(([name, value]) => [name, nfc(value)]));

/** A filter that was cleared leaves an empty parameter, which counts as none. */
export const givenIn = (query: URLSearchParams, name: string) => query.get(name) || undefined;

export function withQuery(path: string, params: SearchParams): string {
  const query = queryOf(params).toString();
  return query ? `${path}?${query}` : path;
}

/**
 * A name as one segment of a path. Browsers, proxies and routers each decode or collapse slashes,
 * percent signs and dots in their own way, so those get an escape of ours, which none of them touches.
 */
export function nameToSegment(name: string): string {
  const escape = (character: string) => `~${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return encodeURIComponent(
    name.replace(/[~%/\\?#\p{Cc}]|^[.\s]|[.\s]$/gu, (character) =>
      character > "\xff" ? character : escape(character),
    ),
  );
}

export function segmentToName(segment: string): string {
  try {
    return nfc(
      decodeURIComponent(segment).replace(/~([\da-f]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16))),
    );
  } catch {
    return segment;
  }
}

export const links = {
  user: (id: string) => `/users/${nameToSegment(id)}`,
  roles: (layer: Layer) => `/roles/${layer}`,
  role: (layer: Layer, name: string) => `/roles/${layer}/${nameToSegment(name)}`,
  constraint: (name: string) => `/constraints/${nameToSegment(name)}`,
  objectType: (name: string) => `/object-types/${nameToSegment(name)}`,
  object: (type: string, id: string) => `/objects/${nameToSegment(type)}/${nameToSegment(id)}`,
  attribute: (scope: string, name: string) => `/attributes/${scope}/${name}`,
  request: (id: string) => `/requests/${id}`,
  requestsOfTask: (task: string) => withQuery("/requests", { task }),
  ownRequest: (id: string) => `/portal/requests/${id}`,
  ownedRole: (name: string) => `/portal/roles/${nameToSegment(name)}`,
  review: (id: string) => `/reviews/${id}`,
  ownReview: (id: string) => `/portal/reviews/${id}`,
  simulator: (params: SearchParams) => withQuery("/simulator", params),
};

/** Where to go after signing in. Only a path on this site will do. */
export function localPath(candidate: unknown): string {
  return typeof candidate === "string" && /^\/(?![/\\])[^\s\\]*$/.test(candidate) ? candidate : "/";
}

export interface PageProps<Param extends string = never> {
  params: Promise<Record<Param, string>>;
  searchParams: Promise<SearchParams>;
}
