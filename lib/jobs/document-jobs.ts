import { isUtf8 } from "node:buffer";
import { sameData } from "../base/json";
import { FormerNames } from "../formats/former-names";
import type { ImportKind, InputFile, Mode } from "../formats/kinds";
import type { ReadOptions } from "../formats/options";
import { Report } from "../formats/report";
import type { StoredMapping } from "../formats/table/mappings";
import type { Plan } from "../policy/changes";
import { importPlanner, replaceModel } from "../policy/document/plan-import";
import { printPolicy } from "../policy/document/write";
import type { Policy } from "../policy/model";
import type { Rename } from "../policy/renames/rename";
import { decodeText, encodingOf } from "../policy/syntax/decode";
import { readSource, type Syntax } from "../policy/syntax/source";
import { pack, packPlan, type PackedPlan } from "./packing";

export interface JobInput {
  policy: Policy;
  files: InputFile[];
  onProgress(fraction: number): void;
}

interface DocumentTerms {
  syntax?: Syntax;
  charset?: string;
  merge: boolean;
  /** The directory's roles. With them, only the model is replaced. */
  keptGroups?: string[];
}

interface Choices {
  kind?: ImportKind;
  options: ReadOptions;
  /** All that the log has, in order. */
  renames: Rename[];
  groupRoles?: string[];
}

const atPresent = (options: ReadOptions) => ({ ...options, at: new Date().toISOString() });

/** Work that cannot pause. The readers of other people's files are slow to load, so only their jobs load them. */
export const JOBS = {
  async print({ policy }: JobInput, syntax: Syntax) {
    return { bytes: new TextEncoder().encode(printPolicy(policy, syntax)) };
  },

  async planDocument({ policy, files }: JobInput, { syntax, merge, charset, keptGroups }: DocumentTerms) {
    const { bytes } = files[0]!;
    // Some clients name a code page whatever they send, so it counts only for what is not Unicode.
    const text =
      charset && !isUtf8(bytes) && encodingOf(bytes) === "utf-8"
        ? (await import("../formats/encoding")).decodeFile(bytes, { encoding: charset }, new Report())
        : decodeText(bytes);
    const source = readSource(text, syntax);
    return packPlan(keptGroups ? replaceModel(policy, source, keptGroups).plan : importPlanner(source, merge)(policy));
  },

  async inspectImport(
    { policy, files, onProgress }: JobInput,
    { mappings, renames, groupRoles, ...sent }: Choices & { mappings: StoredMapping[] },
  ) {
    const { inspect, recallMapping } = await import("../formats/inspect");
    const names = new FormerNames(policy, renames);
    const remembered = await recallMapping({ ...sent, files }, names, mappings);
    const { kind, options } = remembered ?? sent;
    const plans: Partial<Record<Mode, PackedPlan>> = {};
    let merged: Plan | undefined;
    function onPlan(mode: Mode, plan: Plan): void {
      // The other modes often come to the same as a merge.
      plans[mode] = merged && sameData(merged, plan) ? plans.merge : packPlan(plan);
      if (mode === "merge") merged = plan;
    }
    const inspection = await inspect({ files, kind, options: atPresent(options), groupRoles }, names, {
      onProgress,
      onPlan,
    });
    return { inspection: { ...inspection, remembered }, plans };
  },

  async planImport(
    { policy, files }: JobInput,
    { mode, kind, options, renames, groupRoles }: Choices & { mode: string },
  ) {
    const { planOfImport } = await import("../formats/inspect");
    const { plan, mapping } = await planOfImport(
      { files, kind, options: atPresent(options), groupRoles },
      new FormerNames(policy, renames),
      mode,
    );
    return { plan: packPlan(plan), mapping };
  },

  async inspectPairs({ policy, files }: JobInput, sent: { options: ReadOptions; mappings: StoredMapping[] }) {
    const { inspectPairs, recallMapping } = await import("../formats/inspect");
    const remembered = await recallMapping({ ...sent, files, kind: "pairs" }, new FormerNames(policy), sent.mappings);
    return { ...(await inspectPairs(files[0]!, (remembered ?? sent).options)), remembered };
  },

  async readPairs({ files }: JobInput, options: ReadOptions) {
    const { readPairs } = await import("../formats/pairs");
    return pack(await readPairs(files[0]!.bytes, options));
  },
};

export type JobName = keyof typeof JOBS;
export type Terms<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1];
export type Answer<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

export const runJob = <Name extends JobName>(name: Name, input: JobInput, terms: Terms<Name>) =>
  JOBS[name](input, terms as never) as Promise<Answer<Name>>;
