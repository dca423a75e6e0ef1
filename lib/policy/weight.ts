import { forEachInSteps, type Work } from "../base/work";
import { estimatePatternSize } from "../rules/pattern-size";
import type { Change } from "./changes";
import { entitiesOf, KINDS, type Entities, type Kind, type Policy } from "./model";

// About how many bytes of heap a policy takes once it is compiled. The figures were measured on 64-bit Node.

/** For its key, its place in the policy's maps and what the engine keeps for it. Its own data comes on top. */
const ENTITY: Record<Kind, number> = {
  settings: 0,
  attribute: 300,
  objectType: 200,
  user: 180,
  object: 170,
  role: 400,
  membership: 80,
  constraint: 300,
  delegation: 200,
  test: 100,
};

const DATA = { container: 32, slot: 8, text: 16, period: 80 };
const COMPILED = { operation: 270, grant: 100, rule: 400, ruleCharacter: 65, pattern: 5000, instruction: 100 };

function weighData(data: unknown): number {
  if (typeof data === "string") return DATA.text + data.length * (/[^\0-\xff]/.test(data) ? 2 : 1);
  if (typeof data !== "object" || data === null) return 0;
  let bytes = DATA.container;
  for (const value of Object.values(data)) if (value !== undefined) bytes += DATA.slot + weighData(value);
  return bytes;
}

export function weighRule(rule: string): number {
  const patterns = rule.split("matches").length - 1;
  const compiled = patterns > 0 ? patterns * COMPILED.pattern + estimatePatternSize(rule) * COMPILED.instruction : 0;
  return COMPILED.rule + rule.length * COMPILED.ruleCharacter + compiled;
}

function weighEntity(kind: Kind, entity: Entities[Kind] | null): number {
  if (!entity) return 0;
  // A period weighs the same with or without its dates, so that ending any number of them is no growth.
  if ("periods" in entity)
    return (
      ENTITY[kind] + weighData({ ...entity, periods: entity.periods.length }) + entity.periods.length * DATA.period
    );
  let bytes = ENTITY[kind] + weighData(entity);
  if ("operations" in entity) bytes += entity.operations.length * COMPILED.operation;
  if (!("permissions" in entity)) return bytes;
  for (const operations of Object.values(entity.permissions)) bytes += operations.length * COMPILED.grant;
  return entity.rule === undefined ? bytes : bytes + weighRule(entity.rule);
}

export function* weighPolicyInSteps(policy: Policy): Work<number> {
  let bytes = 0;
  for (const kind of KINDS)
    yield* forEachInSteps(entitiesOf(policy, kind).values(), (entity) => (bytes += weighEntity(kind, entity)));
  return bytes;
}

export interface Growth {
  /** Negative where the policy shrinks. */
  bytes: number;
  /** Of all that the changes bring, whatever it replaces. */
  newBytes: number;
  /** Whether they alter or delete anything, or add something that narrows access. */
  mayRevoke: boolean;
}

function mayRevoke({ kind, before, after }: Change): boolean {
  return before !== null || kind === "constraint" || (kind === "role" && after?.layer !== "static");
}

export function* measureGrowthInSteps(changes: readonly Change[]): Work<Growth> {
  const growth = { bytes: 0, newBytes: 0, mayRevoke: false };
  yield* forEachInSteps(changes, (change) => {
    const bytes = weighEntity(change.kind, change.after);
    growth.newBytes += bytes;
    growth.bytes += bytes - weighEntity(change.kind, change.before);
    growth.mayRevoke ||= mayRevoke(change);
  });
  return growth;
}
