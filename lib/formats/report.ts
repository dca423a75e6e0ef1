import { LIMITS } from "../policy/limits";
import { PolicyError, type PolicyErrorKind, type Problem } from "../policy/problems";
import { count, joinWords, quote } from "../text/phrases";

export interface Question {
  option: "encoding" | "dates" | "decimal" | "duplicates" | "sheet";
  text: string;
  /** Each value of the option, with its meaning. */
  choices: Record<string, string>;
}

export interface FileProblem extends Problem {
  question?: Question;
}

export type Place = Omit<Problem, "message">;
export const WHOLE_FILE: Place = { path: "" };

export const atLine = (line: number, column = 1): Place => ({ path: "", line, column });

export function atCell(row: number, columnIndex: number, header?: string): Place {
  return { path: `row ${row}, column ${columnIndex + 1}${header ? ` (${header})` : ""}` };
}

/** What a reader has to say. It goes on after a problem, so that all of them are told at once. */
export class Report {
  /** How the file was read, where that took a decision. */
  readonly notes: string[] = [];
  /** What could not be carried over. */
  readonly leftOut: string[] = [];
  private readonly problems: FileProblem[] = [];
  private omitted = 0;

  fail(place: Place, message: string, question?: Question): undefined {
    if (question || this.problems.length < LIMITS.reportedProblems) this.problems.push({ ...place, message, question });
    else this.omitted++;
    return undefined;
  }

  /** A problem that an option settles. The console shows the question, and the command names the flag. */
  ask(place: Place, question: Question): undefined {
    const flags = Object.keys(question.choices).map(
      (value) => `--${question.option} ${/^[\w-]+$/.test(value) ? value : quote(value)}`,
    );
    const isAsked = this.problems.some((problem) => problem.question?.option === question.option);
    return this.fail(
      place,
      `${question.text} Settle it with ${joinWords(flags, "or")}.`,
      isAsked ? undefined : question,
    );
  }

  error(kind: PolicyErrorKind = "invalid"): PolicyError {
    const rest = this.omitted > 0 ? [{ path: "", message: `And ${count(this.omitted, "more problem")}.` }] : [];
    return new PolicyError(kind, [...this.problems, ...rest]);
  }

  throwIfAny(): void {
    if (this.problems.length > 0) throw this.error();
  }
}

export const refusal = (kind: PolicyErrorKind, message: string, place = WHOLE_FILE) =>
  new PolicyError(kind, [{ ...place, message }]);
