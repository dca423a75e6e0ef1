import { readFile } from "node:fs/promises";
import path from "node:path";
import { Refusal } from "../base/refusal";
import { Body } from "../http/body";
import { LIMITS } from "../policy/limits";
import { getRuntime } from "./runtime";

const EXAMPLES = ["hospital", "small-hospital"];

export async function readUpload(request: Request, limit = LIMITS.documentBytes): Promise<Buffer> {
  const body = new Body(limit, request.headers.get("content-length"));
  for await (const chunk of (request.body ?? []) as AsyncIterable<Uint8Array>) body.add(chunk);
  return body.bytes;
}

/** The example that the request names, or else the file that it carries. */
export async function documentBytesOf(request: Request): Promise<Buffer> {
  const example = new URL(request.url).searchParams.get("example");
  if (example === null) return readUpload(request);
  if (!EXAMPLES.includes(example)) throw new Refusal("not_found", "There is no such example.");
  return readFile(path.join(/* turbopackIgnore: true */ getRuntime().examplesFolder, `${example}.yaml`));
}
