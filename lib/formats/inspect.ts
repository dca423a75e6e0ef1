import { own } from "../base/json";
import { count, joinWords } from "../base/text/phrases";
import { diffPolicies, tallyChanges, type Change, type Plan } from "../policy/changes";
import { KIND_NOUNS, talliesInWords } from "../policy/labels";
import { joinKey, KINDS, listedPermissions, type Policy, type Role } from "../policy/model";
import { isPolicyError } from "../policy/problems";
import type { FormerNames } from "./former-names";
import { isTableKind, type ImportKind, type InputFile, type Mode, type Outcomes } from "./kinds";
import type { ReadOptions } from "./options";
import { readPairs } from "./pairs";
import { openImport } from "./read";
import { refusal, Report, type FileProblem } from "./report";
import type { Layout } from "./table/layout";
import { findMapping, mappingOf, followingAttributes, type Mapping, type StoredMapping } from "./table/mappings";

export interface Upload {
  files: InputFile[];
  kind?: ImportKind;
  options: ReadOptions;
  /** The roles of the directory, where there is one. */
  groupRoles?: string[];
  /** Nothing has been chosen yet, so a remembered mapping may be used. */
  recalls?: boolean;
}

export interface Forecast {
  /** Such as "users: 3 added". Empty if nothing would change. */
  tallies: string[];
  /** Such as "Disables 2 users". */
  losses: string[];
  /** How many disabled users it enables. */
  enables: number;
  notices: string[];
  problems: FileProblem[];
}

/** What the wizard shows of an upload. Nothing is changed by finding it out. */
export interface Inspection {
  kind?: ImportKind;
  layout?: Layout;
  /** What it was read with. From then on, these choices must be sent with it. */
  remembered?: StoredMapping;
  notes: string[];
  leftOut: string[];
  problems: FileProblem[];
  forecasts: Partial<Record<Mode, Forecast>>;
}

function problemsOf(error: unknown): FileProblem[] {
  if (isPolicyError(error)) return error.problems;
  throw error;
}

/** Every way of importing a table starts from a merge. Other files replace the policy without one. */
const noticesOf = (kind: ImportKind, mode: string, report: Report, warnings: string[]) =>
  isTableKind(kind) || mode === "merge" ? [...warnings, ...report.notices.inWords()] : [];

export async function planOfImport(
  { files, kind, options, groupRoles }: Upload,
  names: FormerNames,
  mode: string,
): Promise<{ plan: Plan; mapping?: Mapping }> {
  const base = names.policy;
  const report = new Report();
  const opened = await openImport(files, kind, options, report);
  const outcome = own<Outcomes["merge"]>({ ...opened.into(base, groupRoles) }, mode);
  if (!outcome) throw refusal("invalid", "This file cannot be imported in that way.");
  const changes = diffPolicies(base, outcome());
  const mapping = isTableKind(opened.kind) ? mappingOf(opened.kind, report.layout, options) : undefined;
  return { plan: { changes, notices: noticesOf(opened.kind, mode, report, names.warningsFor(changes)) }, mapping };
}

/** The mapping that was confirmed for a table with this one's header, fitted to the policy as it is now. */
export async function recallMapping({ files, kind }: Upload, names: FormerNames, mappings: StoredMapping[]) {
  const candidates = mappings.filter((mapping) => mapping.kind === (kind ?? mapping.kind));
  const found = files.length === 1 ? await findMapping(files[0]!.bytes, candidates, names.policy) : undefined;
  return found && { ...found, options: followingAttributes(found, names) };
}

interface Listener {
  onProgress(fraction: number): void;
  onPlan(mode: Mode, plan: Plan): void;
}

export async function inspect(
  upload: Upload,
  names: FormerNames,
  { onProgress, onPlan }: Listener,
): Promise<Inspection> {
  const base = names.policy;
  let { kind } = upload;
  const report = new Report();
  const forecasts: Inspection["forecasts"] = {};
  let problems: FileProblem[] = [];
  try {
    onProgress(0.1);
    const opened = await openImport(upload.files, kind, upload.options, report);
    kind = opened.kind;
    onProgress(0.3);
    const outcomes = Object.entries(opened.into(base, upload.groupRoles)) as [Mode, Outcomes["merge"]][];
    for (const [index, [mode, outcome]] of outcomes.entries()) {
      onProgress(0.7 + index / 10);
      const noticesFor = (changes: Change[]) => noticesOf(opened.kind, mode, report, names.warningsFor(changes));
      forecasts[mode] = forecast(base, outcome, noticesFor, (plan) => onPlan(mode, plan));
    }
  } catch (error) {
    problems = problemsOf(error);
  }
  return { kind, ...findingsIn(report), problems, forecasts };
}

const findingsIn = ({ layout, notes, leftOut }: Report) => ({ layout, notes: [...new Set(notes)], leftOut });

/** For mining, which imports nothing. */
export async function inspectPairs({ bytes }: InputFile, options: ReadOptions): Promise<Inspection> {
  const report = new Report();
  const problems = await readPairs(bytes, options, report).then(() => [], problemsOf);
  return { kind: "pairs", ...findingsIn(report), problems, forecasts: {} };
}

function forecast(
  base: Policy,
  outcome: () => Policy,
  noticesFor: (changes: Change[]) => string[],
  keep: (plan: Plan) => void,
): Forecast {
  try {
    const policy = outcome();
    const changes = diffPolicies(base, policy);
    const notices = noticesFor(changes);
    keep({ changes, notices });
    return {
      tallies: talliesInWords(tallyChanges(changes)),
      losses: lossesOf(changes, base, policy),
      enables: changes.filter(
        ({ kind, before, after }) => kind === "user" && before?.disabled && after?.disabled === false,
      ).length,
      notices,
      problems: [],
    };
  } catch (error) {
    return { tallies: [], losses: [], enables: 0, notices: [], problems: problemsOf(error) };
  }
}

function lossesOf(changes: Change[], base: Policy, policy: Policy): string[] {
  const grantsOf = (within: Policy, role: Role) =>
    listedPermissions(within, role).map(({ type, operation }) => joinKey(type, operation));
  let disabled = 0;
  let grants = 0;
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
