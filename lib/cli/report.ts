import { conflictInWords } from "../analysis/conflicts/conflicts";
import { EFFECTS, rowsOf } from "../analysis/impact/impact";
import type { Preview, Summary } from "../analysis/impact/preview";
import { outcomeInWords } from "../analysis/simulation/policy-tests";
import { count, quote } from "../base/text/phrases";
import { guardsInWords } from "../policy/guards";
import { talliesInWords } from "../policy/labels";

export function* summaryLines({ changes, liftedGuards, conflicts, failedTests, notices }: Summary): Iterable<string> {
  for (const tally of talliesInWords(changes)) yield `  ${tally}\n`;
  for (const notice of notices) yield `${notice}\n`;
  if (liftedGuards.length > 0) yield `Lifts ${guardsInWords(liftedGuards)}.\n`;
  for (const conflict of conflicts) yield `Conflict: ${conflictInWords(conflict, "has")}\n`;
  for (const { name, expected, actual } of failedTests) {
    yield `Failed test ${quote(name)}: expected ${outcomeInWords(expected)}, got ${outcomeInWords(actual)}.\n`;
  }
}

const SIGNS = { gained: "+", lost: "-", changed: "~" };

export function* previewLines(preview: Preview): Iterable<string> {
  const { totals } = preview.impact;
  const told = EFFECTS.filter((effect) => totals[effect].users > 0).map(
    (effect) =>
      `${count(totals[effect].permissions, "permission")} ${effect}, for ${count(totals[effect].users, "user")}`,
  );
  yield `${told.join("; ") || "Nobody's access changes"}.\n`;
  yield* summaryLines({ ...preview, conflicts: preview.newConflicts });
  for (const { message } of preview.idleConditions) yield `Warning: ${message}\n`;
  for (const { effect, user, type, operation, before, after } of rowsOf(preview.impact)) {
    yield `${SIGNS[effect]} ${user}  ${operation} ${type}  ${[before, after].filter(Boolean).join("  →  ")}\n`;
  }
}
