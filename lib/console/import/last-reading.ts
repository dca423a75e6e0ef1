import { createHash } from "node:crypto";
import type { Upload } from "../../formats/inspect";
import type { ImportKind, Mode } from "../../formats/kinds";
import type { PackedChanges } from "../../jobs/packing";
import { sharedState } from "../runtime";

/** What an upload would change in the live policy, by mode. */
export interface Reading {
  kind?: ImportKind;
  revision: number;
  changes: Partial<Record<Mode, PackedChanges>>;
}

const KEPT_MILLISECONDS = 10 * 60_000;

// A large file takes seconds to read, so its preview and its commit use what its inspection found.
const last = () => sharedState("last-reading", (): { key?: string; reading?: Reading; timer?: NodeJS.Timeout } => ({}));

function keyOf({ files, options }: Upload): string {
  const hash = createHash("sha256").update(JSON.stringify([options, files.map(({ bytes }) => bytes.length)]));
  for (const { bytes } of files) hash.update(bytes);
  return hash.digest("hex");
}

export function rememberReading(upload: Upload, reading: Reading): void {
  const state = last();
  clearTimeout(state.timer);
  const timer = setTimeout(() => delete state.reading, KEPT_MILLISECONDS).unref();
  Object.assign(state, { key: keyOf(upload), reading, timer });
}

export function recallReading(upload: Upload, revision: number): Reading | undefined {
  const { key, reading } = last();
  return reading?.revision === revision && reading.kind === upload.kind && key === keyOf(upload) ? reading : undefined;
}
