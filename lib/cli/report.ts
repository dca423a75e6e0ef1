import { conflictInWords } from "../analysis/conflicts/conflicts";
import { EFFECTS } from "../analysis/impact/access-change";
import { findHeadlineInSteps, foldedInWords, type Headline } from "../analysis/impact/headline";
import { allRowsOf, type Impact, type ImpactRow } from "../analysis/impact/impact";
import { objectChangesInWords } from "../analysis/impact/notes";
import type { Preview, Summary } from "../analysis/impact/preview";
import { outcomeInWords } from "../analysis/simulation/policy-tests";
import { count, quote } from "../base/text/phrases";
import { finish } from "../base/work";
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

function totalsInWords({ totals }: Impact, { changed, later }: Headline): string[] {
  const shown = { ...totals, changed };
  const told = (what: string, users: number) => (users === 0 ? [] : `${what}, for ${count(users, "user")}`);
  const { objectsGained, objectsLost } = totals;
  return [
    ...EFFECTS.map((effect) =>
      told(`${count(shown[effect].permissions, "permission")} ${effect}`, shown[effect].users),
    ),
    told(`${count(objectsGained.objects, "stored object")} gained`, objectsGained.users),
    told(`${count(objectsLost.objects, "stored object")} lost`, objectsLost.users),
    told(count(later.permissions, "later change"), later.users),
  ].flat();
}

function rowLine(row: ImpactRow): string {
  const { effect, user, type, operation, from, before, after, note } = row;
  const conditions = [...new Set([before, after])].filter(Boolean).join("  →  ");
  const parts = [user, `${operation} ${type}`, from && `from ${from}`, conditions, note, ...objectChangesInWords(row)];
  return `${SIGNS[effect]} ${parts.filter(Boolean).join("  ")}\n`;
}

export function* previewLines(preview: Preview): Iterable<string> {
  const { impact } = preview;
  const headline = finish(findHeadlineInSteps(impact));
  const told = totalsInWords(impact, headline);
  if (impact.users.length + preview.waysToGet.length === 0) yield "Nobody's access changes.\n";
  if (told.length > 0) yield `${told.join("; ")}.\n`;
  if (headline.folded.users > 0) yield `${foldedInWords(headline.folded)} To list them, add --json.\n`;
  for (const sentence of preview.waysToGet) yield `${sentence}\n`;
  yield* summaryLines({ ...preview, conflicts: preview.newConflicts });
  for (const { message } of preview.idleConditions) yield `Warning: ${message}\n`;
  for (const addedWay of preview.addedWays) yield `Warning: ${addedWay}\n`;
  for (const row of allRowsOf(impact)) if (!row.isMinor) yield rowLine(row);
}
