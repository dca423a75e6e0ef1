import { hasCode } from "../base/coded-error";
import { didYouMean } from "../base/text/nearest-name";
import { formatNumber, quote } from "../base/text/phrases";
import { LIMITS } from "./limits";

export type Path = readonly (string | number)[];

export interface Problem {
  /** Such as `staticRoles.nurse.inherits[0]`. Empty for the document as a whole. */
  path: string;
  message: string;
  line?: number;
  column?: number;
  /** For a cycle in an edit: its roles, each inheriting the next. */
  cycle?: string[];
}

/** A problem whose line and column are not yet looked up. */
export interface Fault {
  path: Path;
  message: string;
  /** Points at the last step's key, not at its value. */
  atKey?: boolean;
  /** For a fault inside a rule: the rule's text, and the offset in it. */
  within?: { text: string; offset: number };
  cycle?: string[];
}

export function formatPath(path: Path): string {
  return path
    .map((step, index) => {
      if (typeof step === "number") return `[${step}]`;
      return /^[\p{L}_][\p{L}\p{N}_-]{0,80}$/u.test(step) ? `${index === 0 ? "" : "."}${step}` : `[${quote(step)}]`;
    })
    .join("");
}

export function formatProblem({ path, message, line, column }: Problem, file?: string): string {
  const position = line === undefined ? file : file ? `${file}:${line}:${column}` : `line ${line}, column ${column}`;
  return [position, path, message].filter(Boolean).join(": ");
}

/** Unreadable text is not JSON or YAML at all. Invalid text is, but is no policy. The last two are for edits. */
export type PolicyErrorKind = "unreadable" | "invalid" | "too_large" | "not_found" | "stale";

export class PolicyError extends Error {
  override readonly name = "PolicyError";
  readonly code = "policy_error";

  constructor(
    readonly kind: PolicyErrorKind,
    readonly problems: Problem[],
  ) {
    super(problems.map((problem) => formatProblem(problem)).join("\n"));
  }
}

export const isPolicyError = (error: unknown): error is PolicyError => hasCode(error, "policy_error");

/** Suggestions compare against every name, so a large, broken document gets only so many. */
const COMPARISON_BUDGET = 3_000_000;

const MORE_PROBLEMS = `There are more problems than these ${formatNumber(LIMITS.reportedProblems)}.`;
const ENOUGH = new Error(MORE_PROBLEMS);

export class Faults {
  private readonly kept: Fault[] = [];
  private hasMore = false;
  private isGathering = false;
  private comparisonsLeft = COMPARISON_BUDGET;

  add(fault: Fault): void {
    if (this.kept.length < LIMITS.reportedProblems) this.kept.push(fault);
    else this.hasMore = true;
    if (this.hasMore && this.isGathering) throw ENOUGH;
  }

  /** Runs a reader, and stops it once it has found more than can be listed. */
  gather(read: () => void): void {
    this.isGathering = true;
    try {
      read();
    } catch (error) {
      if (error !== ENOUGH) throw error;
    } finally {
      this.isGathering = false;
    }
  }

  suggest(name: string, candidates: () => Iterable<string>): string {
    if (this.comparisonsLeft <= 0 || this.hasMore) return "";
    const names = [...candidates()];
    this.comparisonsLeft -= names.length;
    return didYouMean(name, names);
  }

  throwIfAny(locate?: (faults: Fault[]) => Problem[]): void {
    if (this.kept.length > 0) throw this.toError(locate);
  }

  toError(locate?: (faults: Fault[]) => Problem[]): PolicyError {
    const problems =
      locate?.(this.kept) ??
      this.kept.map(({ path, message, cycle }): Problem => ({
        path: formatPath(path),
        message,
        ...(cycle && { cycle }),
      }));
    if (this.hasMore) problems.push({ path: "", message: MORE_PROBLEMS });
    return new PolicyError("invalid", problems);
  }
}
