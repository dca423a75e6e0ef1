import { chunksOf } from "../base/collections";
import { finish, type Work } from "../base/work";
import { changeOf, keyOfChange, type Change, type Plan } from "../policy/changes";
import type { Entities, Kind, Policy } from "../policy/model";
import { measureGrowthInSteps, type Growth } from "../policy/weight";
import { requireRoomInSteps } from "./policy-room";

/**
 * A long list as lines of JSON. It is quick to move between processes, can be read in slices,
 * and gives the garbage collector nothing to go through while it is kept.
 */
export type Packed<Item> = { bytes: Uint8Array<ArrayBuffer>; readonly item?: Item };

export const ITEMS_A_PIECE = 200;
const NEWLINE = 0x0a;

export function pack<Item>(items: Iterable<Item>): Packed<Item> {
  const lines = Array.from(chunksOf(items, ITEMS_A_PIECE), (piece) => Buffer.from(`${JSON.stringify(piece)}\n`));
  return { bytes: Buffer.concat(lines) };
}

export function* unpackInSteps<Item, Read>({ bytes }: Packed<Item>, read: (item: Item) => Read): Work<Read[]> {
  const lines = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const items: Read[] = [];
  let start = 0;
  while (start < lines.length) {
    const end = lines.indexOf(NEWLINE, start);
    for (const item of JSON.parse(lines.toString("utf8", start, end)) as Item[]) items.push(read(item));
    yield start / lines.length;
    start = end + 1;
  }
  return items;
}

/** Without what each entity was before, since the policy has that. */
type PackedChanges = Packed<[kind: Kind, key: string, after: Entities[Kind] | null]>;

const packChanges = (changes: readonly Change[]): PackedChanges =>
  pack(changes.map((change) => [change.kind, keyOfChange(change), change.after]));

/** Takes the policy that the changes were made from. */
const unpackChangesInSteps = (packed: PackedChanges, policy: Policy): Work<Change[]> =>
  unpackInSteps(packed, ([kind, key, after]) => changeOf(kind, policy[kind].get(key), after ?? undefined));

export interface PackedPlan extends Pick<Plan, "notices"> {
  changes: PackedChanges;
  growth: Growth;
}

export function packPlan({ changes, notices }: Plan): PackedPlan {
  return { changes: packChanges(changes), growth: finish(measureGrowthInSteps(changes)), notices };
}

/** A plan that there is no room for is refused while it is still packed. */
export function* unpackPlanInSteps({ changes, growth, notices }: PackedPlan, policy: Policy): Work<Plan> {
  yield* requireRoomInSteps(policy, growth);
  return { changes: yield* unpackChangesInSteps(changes, policy), notices };
}
