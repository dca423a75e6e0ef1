import { count, joinWords, quote } from "../base/text/phrases";
import { MergeNotices } from "../policy/document/merge-notices";
import { LIMITS } from "../policy/limits";
import { isPolicyError, PolicyError, type PolicyErrorKind, type Problem } from "../policy/problems";
import type { Layout } from "./table/layout";

export interface Question {
  option: "encoding" | "dates" | "decimal" | "duplicates" | "sheet" | "headerRow" | "realm";
  text: string;
  /** Each value of the option, with its meaning. */
  choices: Record<string, string>;
}

export interface FileProblem extends Problem {
  file?: string;
  /** The message without the flags that settle it, since the console has controls instead. */
  cause?: string;
  question?: Question;
  /** It asks for one entry of this option, which the layout lists. */
  option?: "marks" | "statuses";
}

type Remedy = Pick<FileProblem, "question" | "option"> & { flags?: string };

export type Place = Omit<Problem, "message">;
export const WHOLE_FILE: Place = { path: "" };

export const atLine = (line: number): Place => ({ path: "", line, column: 1 });

export function atCell(row: number, columnIndex: number, header?: string): Place {
  return { path: `row ${row}, column ${columnIndex + 1}${header ? ` (${header.slice(0, 80)})` : ""}` };
}

const LONGEST_FLAG = 300;

export function flag(option: string, value: string): string {
  const name = option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  if (/^\w[\w=-]*$/.test(value)) return `--${name} ${value}`;
  // It may be pasted into a shell, which acts on some characters even between double quotes.
  const isInert = !/["$`!\\\p{Cc}]/u.test(value);
  const shown = value.slice(0, LONGEST_FLAG).replace(/\p{Cc}/gu, " ");
  return `--${name} ${isInert ? `"${shown}"` : `'${shown.replaceAll("'", "'\\''")}'`}`;
}

/** What a reader has to say. It goes on after a problem, so that all of them are told at once. */
export class Report {
  /** How the file was read, where that took a decision. */
  readonly notes: string[] = [];
  /** What could not be carried over. */
  readonly leftOut: string[] = [];
  /** For a table, what its columns were taken for. */
  layout?: Layout;
  /** What the files say, as a policy document's data, with no defaults filled in. */
  stated?: unknown;
  /** What merging that keeps of the stored policy, where it might not be expected. */
  readonly notices = new MergeNotices();
  private readonly problems: FileProblem[] = [];
  private omitted = 0;

  fail(place: Place, cause: string, { flags, ...asked }: Remedy = {}): undefined {
    const message = flags ? `${cause} Settle it with ${flags}.` : cause;
    if (this.problems.length < LIMITS.reportedProblems) this.problems.push({ ...place, message, cause, ...asked });
    else this.omitted++;
    return undefined;
  }

  /** A problem that a choice settles. */
  ask(place: Place, question: Question): undefined {
    const flags = Object.keys(question.choices).map((value) => flag(question.option, value));
    return this.fail(place, question.text, { question, flags: joinWords(flags, "or") });
  }

  leaveOut(what: string, names: Iterable<string>): void {
    const quoted = [...new Set(names)].map(quote);
    if (quoted.length > 0) this.leftOut.push(`${what}: ${quoted.join(", ")}.`);
  }

  error(kind: PolicyErrorKind = "invalid"): PolicyError {
    const rest = this.omitted > 0 ? [{ path: "", message: `And ${count(this.omitted, "more problem")}.` }] : [];
    return new PolicyError(kind, [...this.problems, ...rest]);
  }

  throwIfAny(): void {
    if (this.problems.length > 0) throw this.error();
  }

  /** Marks the problems of some work as those of one file among several. */
  inFile<Result>(file: string, work: () => Result): Result {
    try {
      const result = work();
      this.throwIfAny();
      return result;
    } catch (error) {
      if (!isPolicyError(error)) throw error;
      throw new PolicyError(
        error.kind,
        error.problems.map((problem): FileProblem => ({ ...problem, file })),
      );
    }
  }
}

export const refusal = (kind: PolicyErrorKind, message: string, place = WHOLE_FILE) =>
  new PolicyError(kind, [{ ...place, message }]);
