import { createHash } from "node:crypto";
import { orderlyJson, own } from "../base/json";
import type { Upload } from "../formats/inspect";
import type { ImportKind, Mode } from "../formats/kinds";
import type { Mapping } from "../formats/table/mappings";
import { MINUTE } from "../rules/instant";
import type { PackedPlan } from "./packing";

/** What an upload would change in the live policy, by mode. */
interface Reading {
  kind?: ImportKind;
  revision: number;
  mapping?: Mapping;
  plans: Partial<Record<Mode, PackedPlan>>;
}

const KEPT_FOR = 10 * MINUTE;

function digestOf({ files, options }: Upload): string {
  const hash = createHash("sha256").update(orderlyJson([options, files.map(({ bytes }) => bytes.length)]));
  for (const { bytes } of files) hash.update(bytes);
  return hash.digest("hex");
}

/** A large file takes seconds to read, so its preview and its commit use what its inspection found. */
export class LastReading {
  private kept?: Reading & { digest: string };
  private timer?: NodeJS.Timeout;

  remember(upload: Upload, reading: Reading): void {
    clearTimeout(this.timer);
    this.kept = { ...reading, digest: digestOf(upload) };
    this.timer = setTimeout(() => (this.kept = undefined), KEPT_FOR).unref();
  }

  recall(upload: Upload, revision: number, mode: string): { plan: PackedPlan; mapping?: Mapping } | undefined {
    const { kept } = this;
    const isSame = kept?.revision === revision && kept.kind === upload.kind && kept.digest === digestOf(upload);
    const plan = isSame ? own(kept.plans, mode) : undefined;
    return plan && { plan, mapping: kept?.mapping };
  }
}
