import { mustGet } from "../../base/collections";
import type { Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { tallyChanges, type Plan } from "../../policy/changes";
import { addedGuards, liftedGuards, type Guard } from "../../policy/guards";
import { findConflictsInSteps, findNewConflictsInSteps, type Conflict } from "../conflicts/conflicts";
import type { IdleCondition } from "../lint/idle-conditions";
import { findNewlyIdleInSteps } from "../lint/newly-idle";
import { runPolicyTest, runPolicyTests, type TestResult } from "../simulation/policy-tests";
import { findAddedWaysInSteps } from "./added-ways";
import { findBaselineInSteps } from "./baseline";
import { findImpactWithinInSteps, type Impact } from "./impact";
import { listsAsJson } from "./json";
import { findNewHoldingsInSteps } from "./new-holdings";
import { findScopeInSteps } from "./scope";
import { findWaysToGetInSteps } from "./ways-to-get";

/** What a set of changes does, apart from its effect on each user. */
export interface Summary {
  changes: ReturnType<typeof tallyChanges>;
  liftedGuards: Guard[];
  /** All that there are afterwards. */
  conflicts: Conflict[];
  failedTests: TestResult[];
  notices: string[];
}

export interface Preview extends Summary {
  addedGuards: Guard[];
  /** Why its renames might change a decision. */
  renameDoubts: string[];
  idleConditions: IdleCondition[];
  /** Conditions that widen access, since they stand beside other roles of their layer. */
  addedWays: string[];
  /** Which roles a new user gets by rule, and who gets a new role. */
  newHoldings: string[];
  /** Changes to roles' owners, to how they are requested, and to what they then give. */
  waysToGet: string[];
  newConflicts: Conflict[];
  /** Those of the failed tests that passed before, or are new. */
  brokenTests: string[];
  impact: Impact;
}

/** Conflicts are looked for among the suspects, where they are known. */
export function* summarizeInSteps(after: Engine, plan: Plan, at: number, suspects?: Set<string>): Work<Summary> {
  return {
    changes: tallyChanges(plan.changes),
    liftedGuards: liftedGuards(plan),
    conflicts: yield* findConflictsInSteps(after, at, suspects),
    failedTests: runPolicyTests(after, at).filter(({ passed }) => !passed),
    notices: plan.notices ?? [],
  };
}

/** The engines must not change while this runs. */
export function* previewInSteps(original: Engine, after: Engine, plan: Plan, at: number, beforeAt = at): Work<Preview> {
  const { engine: before, plan: rest } = yield* findBaselineInSteps(original, after, plan);
  const scope = yield* findScopeInSteps(before, after, rest.changes, at, beforeAt);
  const impact = yield* findImpactWithinInSteps(scope, before, after, at, beforeAt, rest.renames);
  const suspects = scope.users;
  if (suspects) for (const { user } of yield* findConflictsInSteps(before, beforeAt)) suspects.add(user);
  const summary = yield* summarizeInSteps(after, plan, at, suspects);
  const passedBefore = (name: string) =>
    !before.policy.test.has(name) || runPolicyTest(before, mustGet(before.policy.test, name), beforeAt).passed;
  return {
    ...summary,
    addedGuards: addedGuards(plan),
    renameDoubts: plan.doubts ?? [],
    addedWays: yield* findAddedWaysInSteps(before, after, rest.changes),
    newHoldings: yield* findNewHoldingsInSteps(after, rest, at),
    waysToGet: yield* findWaysToGetInSteps(before, after, rest.changes),
    idleConditions: yield* findNewlyIdleInSteps(before, after, rest.changes, at),
    newConflicts: yield* findNewConflictsInSteps(before, summary.conflicts, beforeAt),
    brokenTests: summary.failedTests.map(({ name }) => name).filter(passedBefore),
    impact,
  };
}

/** Whether someone should see this before the change is made. */
export function mattersToAnyone(preview: Preview): boolean {
  const { impact, liftedGuards, addedGuards, idleConditions, newConflicts, brokenTests, waysToGet } = preview;
  return [impact.users, liftedGuards, addedGuards, idleConditions, newConflicts, brokenTests, waysToGet].some(
    ({ length }) => length > 0,
  );
}

/** The preview as JSON, piece by piece, since its lists can be larger than a string may be. */
export function* previewAsJson({ impact, ...rest }: Preview, more?: object): Iterable<string> {
  yield JSON.stringify({ ...more, ...rest, totals: impact.totals }).slice(0, -1);
  yield* listsAsJson(impact);
  yield "}\n";
}
