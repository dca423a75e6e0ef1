import { own } from "../../base/json";
import type { XLSX_MEDIA_TYPE } from "../../base/media-types";
import { AccessError } from "./access-error";
import type { Call, Connection } from "./connection";
import { jsonOf } from "./request-json";
import type { paths } from "./routes";

type Method = "get" | "put" | "post" | "delete";

/** Such as "PUT /users/{id}". */
export type ManagementRoute = {
  [Path in keyof paths]: {
    [Verb in Method]: paths[Path][Verb] extends { responses: unknown } ? `${Uppercase<Verb>} ${Path}` : never;
  }[Method];
}[keyof paths];

type ShapeOf<Route> = Route extends `${infer Verb} ${infer Path extends keyof paths}`
  ? paths[Path][Lowercase<Verb> & Method]
  : never;

type PathOf<Shape> = Shape extends { parameters: { path: infer Path } } ? { path: Path } : { path?: undefined };
type QueryOf<Shape> = Shape extends { parameters: { query?: infer Query } } ? Query : never;
type JsonOf<Part> = Part extends { content: { "application/json": infer Json } } ? Json : never;
type YamlOf<Part> = Part extends { content: { "application/yaml": unknown } } ? string : never;
type BytesOf<Part> = Part extends { content: Record<typeof XLSX_MEDIA_TYPE, unknown> } ? Uint8Array : never;
type ContentOf<Shape> = Shape extends { requestBody?: infer Body } ? JsonOf<Body> | YamlOf<Body> : never;
/** No body stands for an empty one, so it may be left out only where that would do. */
type BodyOf<Shape, Content = ContentOf<Shape>> = [Content] extends [never]
  ? { body?: undefined }
  : Record<never, never> extends Content
    ? { body?: Content }
    : { body: Content };
type SuccessOf<Shape> = Shape extends { responses: infer All } ? All[keyof All & (200 | 201)] : never;
type ResultOf<Shape> = JsonOf<SuccessOf<Shape>> | BytesOf<SuccessOf<Shape>>;

interface CallOptions {
  /** The `etag` of an earlier answer. The call is refused if it has changed since. */
  ifMatch?: string;
  /** With "*", it only creates. */
  ifNoneMatch?: string;
  /** Milliseconds. The default is 60,000. */
  timeout?: number;
}

export type ManagementInput<Route extends ManagementRoute> = CallOptions &
  PathOf<ShapeOf<Route>> &
  BodyOf<ShapeOf<Route>> & { query?: QueryOf<ShapeOf<Route>> };

export interface ManagementAnswer<Route extends ManagementRoute> {
  body: ResultOf<ShapeOf<Route>>;
  status: number;
  revision: number;
  etag: string | undefined;
}

/** The input may be left out where the route needs none. */
export type Manage = <Route extends ManagementRoute>(
  route: Route,
  ...input: Record<never, never> extends ManagementInput<Route> ? [ManagementInput<Route>?] : [ManagementInput<Route>]
) => Promise<ManagementAnswer<Route>>;

interface AnyInput extends CallOptions {
  path?: Record<string, unknown>;
  query?: Record<string, unknown>;
  body?: unknown;
}

const MANAGEMENT_TIMEOUT = 60_000;

function segmentOf(name: string, value: unknown): string {
  const text = typeof value === "number" ? String(value) : value;
  if (typeof text !== "string" || text === "" || /\p{Surrogate}/u.test(text))
    throw new AccessError("refused", `path.${name} must be a name or an id.`);
  // fetch would collapse these two, and so call another route.
  return text === "." || text === ".." ? `=${text}` : encodeURIComponent(text);
}

function callOf(route: string, { path, query = {}, body, ifMatch, ifNoneMatch, timeout }: AnyInput): Call {
  const [, method, pattern] = /^(GET|PUT|POST|DELETE) (\/\S+)$/.exec(route) ?? [];
  if (!method || !pattern) throw new AccessError("refused", `Give a route such as "GET /users", not "${route}".`);
  const filled = pattern.replace(/\{(\w+)\}/g, (_, name: string) => segmentOf(name, own(path, name)));
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  const isDocument = typeof body === "string";
  return {
    method,
    path: `/api/v1${filled}${given.length > 0 ? `?${search}` : ""}`,
    body: isDocument || body === undefined ? body : jsonOf(body),
    headers: {
      ...(isDocument && !/^\s*\{\s*"/.test(body) && { "Content-Type": "application/yaml" }),
      ...(ifMatch !== undefined && { "If-Match": ifMatch }),
      ...(ifNoneMatch !== undefined && { "If-None-Match": ifNoneMatch }),
    },
    timeout: timeout ?? MANAGEMENT_TIMEOUT,
    isWrite: method !== "GET",
  };
}

export function managing(connection: Connection): Manage {
  async function manage(route: string, input: AnyInput = {}) {
    const { body, status, revision, headers } = await connection.call(callOf(route, input));
    return { body, status, revision, etag: headers.get("ETag") ?? undefined };
  }
  return manage as Manage;
}
