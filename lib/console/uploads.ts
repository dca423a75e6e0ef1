import { readFile } from "node:fs/promises";
import path from "node:path";
import { Refusal } from "../base/refusal";
import type { Upload } from "../formats/inspect";
import { IMPORT_KINDS, type ImportKind, type InputFile } from "../formats/kinds";
import { readOptions } from "../formats/options";
import { isCasbinModel } from "../formats/recognise";
import { Body } from "../http/body";
import { requireMayChange } from "../operations/policy/apply-change";
import { LIMITS } from "../policy/limits";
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

async function parseForm(bytes: Uint8Array, headers: Headers): Promise<{ form: FormData; options: unknown }> {
  try {
    const form = await new Response(new Uint8Array(bytes), { headers }).formData();
    return { form, options: JSON.parse(String(form.get("options") ?? "{}")) };
  } catch {
    throw new Refusal("unreadable", "The upload could not be read.");
  }
}

/** Each of the import wizard's steps sends the files again, with the choices so far, so any server can answer it. */
export async function parseUpload(bytes: Uint8Array, headers: Headers): Promise<Upload> {
  const { form, options } = await parseForm(bytes, headers);
  const kind = (Object.keys(IMPORT_KINDS) as ImportKind[]).find((known) => known === form.get("kind"));
  if (form.has("kind") && !kind) throw new Refusal("invalid", "There is no such kind of import.");
  const files: InputFile[] = [];
  for (const file of form.getAll("file"))
    if (typeof file !== "string") files.push({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  if (files.length === 0) throw new Refusal("invalid", "Choose a file.");
  // Files that are dropped together come in no particular order.
  files.sort((left, right) => Number(isCasbinModel(right)) - Number(isCasbinModel(left)));
  return { files, kind, options: readOptions(options) };
}
