import { conflictRefusal, conflictsCausedBy } from "../../analysis/conflicts/conflicts";
import { sameData } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { quote, quoteFew } from "../../base/text/phrases";
import type { Engine } from "../../engine/engine";
import { lengthOf } from "../../policy/durations";
import { planPeriodEdits, type PeriodEdit } from "../../policy/edits/periods";
import { joinKey } from "../../policy/model";
import { formatInstant } from "../../rules/instant";
import type { Transaction } from "../../store/database";
import { findGroupsOfRoles } from "../../store/directory/groups";

export interface Wanted {
  user: string;
  role: string;
  duration: string;
  from?: Date | null;
}

export type GrantEdit = PeriodEdit & { add: { from: string; until: string } };

/** The period that an approval now would add. */
export function grantEditOf({ policy }: Engine, { user, role, duration, from }: Wanted, now: number): GrantEdit {
  const start = Math.max(now, from?.getTime() ?? now);
  const periodUntil = (end: number) => ({ from: formatInstant(start), until: formatInstant(end) });
  const stored = policy.membership.get(joinKey("static", role, user))?.periods ?? [];
  // Equal periods are stored once, and ending one grant would then end the other too.
  let end = start + lengthOf(duration);
  while (stored.some((period) => sameData(period, periodUntil(end)))) end--;
  return { role, user, add: periodUntil(end) };
}

export const datesOf = ({ add }: GrantEdit) => ({
  grantFrom: new Date(add.from),
  grantUntil: new Date(add.until),
  approvedUntil: new Date(add.until),
});

/**
 * Why an edit would break separation of duties, if it would. It spells out the roles of one user only, since whoever
 * reads it may see nothing of anyone else.
 */
export function findConflictRefusal(engine: Engine, edit: PeriodEdit, now: number, shown?: string) {
  const conflicts = conflictsCausedBy(engine, planPeriodEdits(engine.policy, [edit]).changes, now);
  if (conflicts.length === 0) return undefined;
  const open = conflicts.filter(({ user }) => user === shown);
  if (open.length > 0) return conflictRefusal(open);
  const constraints = quoteFew(new Set(conflicts.map(({ constraint }) => constraint)));
  return new Refusal("constraint", `This would break separation of duties, by the constraint ${constraints}.`);
}

export function refuseConflict(...given: Parameters<typeof findConflictRefusal>): void {
  const refusal = findConflictRefusal(...given);
  if (refusal) throw refusal;
}

export async function refuseDirectoryGroup(db: Transaction, role: string): Promise<void> {
  if ((await findGroupsOfRoles(db, [role])).size > 0)
    throw new Refusal("forbidden", `The members of ${quote(role)} belong to the directory, and are changed there.`);
}
