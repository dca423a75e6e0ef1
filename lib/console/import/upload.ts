import { Refusal } from "../../base/refusal";
import type { Upload } from "../../formats/inspect";
import { IMPORT_KINDS, type ImportKind, type InputFile } from "../../formats/kinds";
import { readOptions } from "../../formats/options";
import { isCasbinModel } from "../../formats/recognise";
import { readUpload } from "../documents";

/** Each of the wizard's steps sends the files again, with the choices so far, so any server can answer it. */
export async function uploadOf(request: Request): Promise<Upload> {
  const body = new Uint8Array(await readUpload(request));
  let form: FormData, sent: unknown;
  try {
    form = await new Response(body, { headers: request.headers }).formData();
    sent = JSON.parse(String(form.get("options") ?? "{}"));
  } catch {
    throw new Refusal("unreadable", "The upload could not be read.");
  }
  const kind = (Object.keys(IMPORT_KINDS) as ImportKind[]).find((known) => known === form.get("kind"));
  if (form.has("kind") && !kind) throw new Refusal("invalid", "There is no such kind of import.");
  const files: InputFile[] = [];
  for (const file of form.getAll("file"))
    if (typeof file !== "string") files.push({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  if (files.length === 0) throw new Refusal("invalid", "Choose a file.");
  // Files that are dropped together come in no particular order.
  files.sort((left, right) => Number(isCasbinModel(right)) - Number(isCasbinModel(left)));
  return { files, kind, options: readOptions(sent) };
}
