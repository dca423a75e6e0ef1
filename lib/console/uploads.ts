import { readFile } from "node:fs/promises";
import path from "node:path";
import { Refusal } from "../base/refusal";
import { formatNumber } from "../base/text/phrases";
import type { Upload } from "../formats/inspect";
import { IMPORT_KINDS, type ImportKind, type InputFile } from "../formats/kinds";
import { readOptions } from "../formats/options";
import { isCasbinModel } from "../formats/recognise";
import { Body } from "../http/body";
import { requireMayChange } from "../operations/policy/apply-change";
import { inMegabytes, LIMITS } from "../policy/limits";
import type { RouteCall } from "./adapters";
import { getRuntime } from "./runtime";
import { changeOptionsIn } from "./submission";

const EXAMPLES = ["hospital", "small-hospital"];

export async function readExample(name: string): Promise<Buffer> {
  if (!EXAMPLES.includes(name)) throw new Refusal("not_found", "There is no such example.");
  return readFile(path.join(/* turbopackIgnore: true */ getRuntime().examplesFolder, `${name}.yaml`));
}

export async function readUpload(request: Request, limit = LIMITS.documentBytes): Promise<Buffer> {
  const body = new Body(limit, request.headers.get("content-length"));
  for await (const chunk of (request.body ?? []) as AsyncIterable<Uint8Array>) body.add(chunk);
  return body.bytes;
}

/** The body of a change. It may be long, so whoever may not make the change is refused first. */
export function readChangeUpload({ context, request, query }: RouteCall): Promise<Buffer> {
  requireMayChange(context.principal, changeOptionsIn(query));
  return readUpload(request);
}

const MOST_PARTS = 10_000;

const unreadableUpload = () => new Refusal("unreadable", "The upload could not be read.");

/** Each part becomes several objects, however short it is, so they are counted before the form is parsed. */
function requireFewParts(bytes: Uint8Array, headers: Headers): void {
  const boundary = /^multipart\/form-data;\s*boundary="?([^";\s]+)"?$/i.exec(headers.get("content-type") ?? "")?.[1];
  if (boundary === undefined) throw unreadableUpload();
  const body = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const mark = `\r\n--${boundary}`;
  let parts = 0;
  for (let at = body.indexOf(mark); at >= 0; at = body.indexOf(mark, at + 1)) {
    if (++parts > MOST_PARTS)
      throw new Refusal("too_large", `An upload may have ${formatNumber(MOST_PARTS)} files and fields at most.`);
  }
}

async function parseForm(bytes: Uint8Array, headers: Headers): Promise<FormData> {
  requireFewParts(bytes, headers);
  return new Response(new Uint8Array(bytes), { headers }).formData().catch(() => Promise.reject(unreadableUpload()));
}

function optionsIn(form: FormData): unknown {
  const text = String(form.get("options") ?? "{}");
  if (text.length > LIMITS.requestBytes)
    throw new Refusal("too_large", `An import's options may have ${inMegabytes(LIMITS.requestBytes)} at most.`);
  try {
    return JSON.parse(text);
  } catch {
    throw unreadableUpload();
  }
}

/** Each of the import wizard's steps sends the files again, with the choices so far, so any server can answer it. */
export async function parseUpload(bytes: Uint8Array, headers: Headers): Promise<Upload> {
  const form = await parseForm(bytes, headers);
  const options = optionsIn(form);
  const kind = (Object.keys(IMPORT_KINDS) as ImportKind[]).find((known) => known === form.get("kind"));
  if (form.has("kind") && !kind) throw new Refusal("invalid", "There is no such kind of import.");
  const files: InputFile[] = [];
  for (const file of form.getAll("file"))
    if (typeof file !== "string") files.push({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  if (files.length === 0) throw new Refusal("invalid", "Choose a file.");
  // Files that are dropped together come in no particular order.
  files.sort((left, right) => Number(isCasbinModel(right)) - Number(isCasbinModel(left)));
  return { files, kind, options: readOptions(options), recalls: form.has("recall") };
}

/** The mining page's form, or a bare file. */
export async function readPairsUpload(request: Request, query: URLSearchParams): Promise<Upload> {
  const bytes = await readUpload(request);
  if (request.headers.get("content-type")?.startsWith("multipart/")) return parseUpload(bytes, request.headers);
  return { files: [{ name: "", bytes }], options: { encoding: query.get("encoding") ?? undefined } };
}
