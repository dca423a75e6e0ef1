import { setImmediate as nextTurn } from "node:timers/promises";
import type { ImportKind, Mode, Outcomes } from "../../formats/kinds";
import { openImport } from "../../formats/read";
import { Report, type FileProblem } from "../../formats/report";
import type { Layout } from "../../formats/table/layout";
import { diffPolicies, tallyChanges, type Change } from "../../policy/changes";
import { KIND_NOUNS, talliesInWords } from "../../policy/labels";
import { joinKey, KINDS, listedPermissions, type Policy, type Role } from "../../policy/model";
import { isPolicyError } from "../../policy/problems";
import type { Watch } from "../../store/slices";
import { count, joinWords } from "../../text/phrases";
import type { Model } from "../model";
import { rememberReading } from "./last-reading";
import type { Upload } from "./upload";

export interface Forecast {
  /** Such as "users: 3 added". Empty if nothing would change. */
  tallies: string[];
  /** Such as "Disables 2 users". */
  losses: string[];
  problems: FileProblem[];
}

/** What the wizard shows of an upload. Nothing is changed by finding it out. */
export interface Inspection {
  kind?: ImportKind;
  layout?: Layout;
  notes: string[];
  leftOut: string[];
  problems: FileProblem[];
  forecasts: Partial<Record<Mode, Forecast>>;
}

function problemsOf(error: unknown): FileProblem[] {
  if (isPolicyError(error)) return error.problems;
  throw error;
}

export async function inspect(
  upload: Upload,
  { policy: base, revision, view }: Model,
  watch: Watch,
): Promise<Inspection> {
  let { kind } = upload;
  const report = new Report();
  const forecasts: Inspection["forecasts"] = {};
  let problems: FileProblem[] = [];
  const pause = (progress: number) => (watch.onProgress?.(progress), nextTurn());
  try {
    const opened = await openImport(upload.files, kind, upload.options, report);
    kind = opened.kind;
    await pause(0.3);
    const outcomes = Object.entries(opened.into(base)) as [Mode, Outcomes["merge"]][];
    const changes = new Map<string, Change[]>();
    for (const [index, [mode, outcome]] of outcomes.entries()) {
      await pause(0.7 + index / 10);
      if (!watch.signal?.aborted) forecasts[mode] = forecast(base, outcome, (found) => changes.set(mode, found));
    }
    if (view.kind === "live") rememberReading(upload, { kind, revision, changes });
  } catch (error) {
    problems = problemsOf(error);
  }
  return {
    kind,
    layout: report.layout,
    notes: [...new Set(report.notes)],
    leftOut: report.leftOut,
    problems,
    forecasts,
  };
}

function forecast(base: Policy, outcome: () => Policy, keep: (changes: Change[]) => void): Forecast {
  try {
    const policy = outcome();
    const changes = diffPolicies(base, policy);
    keep(changes);
    return { tallies: talliesInWords(tallyChanges(changes)), losses: lossesOf(changes, base, policy), problems: [] };
  } catch (error) {
    return { tallies: [], losses: [], problems: problemsOf(error) };
  }
}

function lossesOf(changes: Change[], base: Policy, policy: Policy): string[] {
  const grantsOf = (within: Policy, role: Role) =>
    listedPermissions(within, role).map(({ type, operation }) => joinKey(type, operation));
  let [disabled, grants] = [0, 0];
  for (const { kind, before, after } of changes) {
    if (kind === "user" && after?.disabled && before?.disabled === false) disabled++;
    if (kind !== "role" || !before || !after) continue;
    const kept = new Set(grantsOf(policy, after));
    grants += grantsOf(base, before).filter((grant) => !kept.has(grant)).length;
  }
  const tallies = tallyChanges(changes);
  const removed = KINDS.flatMap((kind) =>
    tallies[kind]?.removed ? count(tallies[kind].removed, ...KIND_NOUNS[kind]) : [],
  );
  if (grants > 0) removed.push(count(grants, "grant"));
  return [
    disabled > 0 && `Disables ${count(disabled, "user")}`,
    removed.length > 0 && `Removes ${joinWords(removed)}`,
  ].filter((loss) => loss !== false);
}
