import type { Work } from "../base/work";
import type { Change } from "../policy/changes";
import { MEGABYTE } from "../policy/limits";
import { sizeOf, type Policy } from "../policy/model";
import { measureGrowthInSteps, weighPolicyInSteps, type Growth } from "../policy/weight";
import { HEAP_BYTES, makeRoom, megabytesIn, tooLittleMemory } from "./heap";

/** What a server takes with no policy, its console included. */
const BASE_BYTES = 90 * MEGABYTE;
/** While one policy replaces another, a process holds both, the changes between them, and copies of the indexes. */
const COPIES = 4;
const LEAST_CAPACITY = 8 * MEGABYTE;

/** The weight of the largest policy that a heap can serve, and still replace. */
export const capacityOf = (heapBytes: number) => Math.max(LEAST_CAPACITY, (heapBytes - BASE_BYTES) / COPIES);

/** A guard, a constraint or a narrower rule takes room too. Up to this much, what may revoke is always let through. */
const ROOM_FOR_REVOKING = MEGABYTE / 4;

/** A policy's last weight, with what has been let in since. It spares a small edit from weighing everything. */
const estimates = new WeakMap<Policy, { bytes: number; entities: number }>();

/** Other servers change the policy too, and that shows in the number of its entities. */
function estimateOf(policy: Policy): number {
  const estimate = estimates.get(policy);
  return estimate && sizeOf(policy) <= estimate.entities * 1.01 ? estimate.bytes : Infinity;
}

/** Refuses a change after which the policy would be too large for the heap. One that shrinks it never is. */
export function* requireRoomInSteps(policy: Policy, growth: Growth, capacity = capacityOf(HEAP_BYTES)): Work<void> {
  const isExempt = growth.bytes <= 0 || (growth.mayRevoke && growth.bytes <= ROOM_FOR_REVOKING);
  if (!isExempt) yield* requireCapacityInSteps(policy, growth, capacity);
  // Nothing stops a commit once it has begun, so the caches give way now.
  if (growth.newBytes > MEGABYTE) makeRoom(2 * growth.newBytes);
}

function* requireCapacityInSteps(policy: Policy, growth: Growth, capacity: number): Work<void> {
  const known = estimates.get(policy);
  if (known && estimateOf(policy) + growth.bytes <= capacity) {
    known.bytes += growth.bytes;
    return;
  }
  const bytes = (yield* weighPolicyInSteps(policy)) + growth.bytes;
  if (bytes > capacity) {
    const sizes = `It would take about ${megabytesIn(bytes)} once compiled, and there is room for ${megabytesIn(capacity)}.`;
    throw tooLittleMemory("a policy of this size", `${sizes} Changes that only remove or revoke are still taken.`);
  }
  estimates.set(policy, { bytes, entities: sizeOf(policy) });
}

/** The same for changes that are at hand. */
export function* requireRoomForChangesInSteps(policy: Policy, changes: readonly Change[]): Work<void> {
  yield* requireRoomInSteps(policy, yield* measureGrowthInSteps(changes));
}
