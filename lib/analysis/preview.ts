import type { Engine } from "../engine/engine";
import { tallyChanges, type Plan } from "../policy/changes";
import { addedGuards, liftedGuards, type Guard } from "../policy/guards";
import type { Work } from "../text/work";
import { currentConflicts, newConflicts, type Conflict } from "./conflicts";
import { impactOf, rowsOf, EFFECTS, type Impact } from "./impact";
import { runPolicyTest, runPolicyTests, type TestResult } from "./policy-tests";

/** What a set of changes does, apart from its effect on each user. */
export interface Summary {
  changes: ReturnType<typeof tallyChanges>;
  liftedGuards: Guard[];
  /** All that there are afterwards. */
  conflicts: Conflict[];
  failedTests: TestResult[];
}

export interface Preview extends Summary {
  addedGuards: Guard[];
  newConflicts: Conflict[];
  /** Those of the failed tests that passed before, or are new. */
  brokenTests: string[];
  impact: Impact;
}

export function summarize(after: Engine, plan: Plan, at: number): Summary {
  return {
    changes: tallyChanges(plan.changes),
    liftedGuards: liftedGuards(plan),
    conflicts: currentConflicts(after, at),
    failedTests: runPolicyTests(after).filter(({ passed }) => !passed),
  };
}

/** The engines must not change while this runs. */
export function* previewOf(before: Engine, after: Engine, plan: Plan, at: number, beforeAt = at): Work<Preview> {
  const impact = yield* impactOf(before, after, plan.changes, at, beforeAt);
  const summary = summarize(after, plan, at);
  const passedBefore = (name: string) =>
    !before.policy.test.has(name) || runPolicyTest(before, before.policy.test.get(name)!).passed;
  return {
    ...summary,
    addedGuards: addedGuards(plan),
    newConflicts: newConflicts(before, summary.conflicts, beforeAt),
    brokenTests: summary.failedTests.map(({ name }) => name).filter(passedBefore),
    impact,
  };
}

/** The preview as JSON, piece by piece, since its lists can be larger than a string may be. */
export function* previewAsJson({ impact, ...rest }: Preview, more?: object): Iterable<string> {
  yield JSON.stringify({ ...more, ...rest, totals: impact.totals }).slice(0, -1);
  for (const effect of EFFECTS) {
    let separator = "\n";
    yield `,\n"${effect}":[`;
    for (const row of rowsOf(impact, effect)) {
      yield separator + JSON.stringify({ ...row, effect: undefined });
      separator = ",\n";
    }
    yield "]";
  }
  yield "}\n";
}
