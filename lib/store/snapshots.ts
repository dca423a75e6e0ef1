import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { createGzip, gunzip } from "node:zlib";
import { inChunks } from "../jobs/slices";
import { diffPolicies } from "../policy/changes";
import { emptyPolicy, entityLists, put, sizeOf, type EntityLists, type Policy } from "../policy/model";
import type { Transaction } from "./database";
import type { LivePolicy } from "./live-policy";

const LEAST_INTERVAL = 256;
const ENTITIES_A_REVISION = 25;

/** As JSON.stringify would, but in pieces. */
function* jsonOf(lists: EntityLists): Iterable<string> {
  for (const [at, [kind, entities]] of lists.entries()) {
    yield `${at === 0 ? "[" : ","}["${kind}",[`;
    for (const [index, entity] of entities.entries()) yield `${index === 0 ? "" : ","}${JSON.stringify(entity)}`;
    yield "]]";
  }
  yield "]";
}

/** A larger policy has its snapshots further apart, so that they cost each commit about the same. */
export async function snapshotIfDue(db: Transaction, { engine: { policy }, revision }: LivePolicy): Promise<void> {
  if (revision % 2 ** Math.ceil(Math.log2(Math.max(LEAST_INTERVAL, sizeOf(policy) / ENTITIES_A_REVISION))) !== 0)
    return;
  const bytes = await buffer(Readable.from(inChunks(jsonOf(entityLists(policy)))).pipe(createGzip()));
  // The commit stands either way: without this snapshot, the past is only slower to reach.
  await db.snapshot.createMany({ data: { revision, policy: bytes }, skipDuplicates: true }).catch(() => undefined);
}

export async function readSnapshot(db: Transaction, revision: number): Promise<Policy> {
  const { policy: bytes } = await db.snapshot.findUniqueOrThrow({ where: { revision } });
  const policy = emptyPolicy();
  for (const [kind, entities] of JSON.parse((await promisify(gunzip)(bytes)).toString()) as EntityLists) {
    for (const entity of entities) put(policy, kind, entity);
  }
  return policy;
}

export function snapshotEquals(db: Transaction, revision: number, policy: Policy): Promise<boolean> {
  return readSnapshot(db, revision).then(
    (snapshot) => diffPolicies(snapshot, policy).length === 0,
    () => false,
  );
}
