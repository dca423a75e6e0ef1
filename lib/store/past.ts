import { LruCache } from "../base/collections";
import { Refusal } from "../base/refusal";
import { Engine } from "../engine/engine";
import { inSlices } from "../jobs/slices";
import { applyChangesInSteps, invertChanges, type Change } from "../policy/changes";
import { emptyPolicy } from "../policy/model";
import type { Database } from "./database";
import { policyChangesOf, readLog } from "./read-log";
import { readSnapshot } from "./snapshots";
import type { Store } from "./store";

/** The revision that was in force at an instant. */
export async function revisionAt(db: Database, at: number): Promise<number> {
  const where = { at: { lte: new Date(at) }, revision: { not: null } };
  return (await db.logEntry.findFirst({ where, orderBy: [{ at: "desc" }, { sequence: "desc" }] }))?.revision ?? 0;
}

/** The last instant at which a revision was in force. For the latest one, that is now. */
export async function lastInstantOf(db: Database, revision: number): Promise<number> {
  const where = { revision: { gte: revision } };
  const entries = await db.logEntry.findMany({ where, orderBy: { revision: "asc" }, take: 2 });
  const began = entries.find((entry) => entry.revision === revision)?.at.getTime() ?? 0;
  const ended = entries.find((entry) => entry.revision !== revision)?.at.getTime();
  // Two revisions can share a millisecond.
  return ended === undefined ? Date.now() : Math.max(began, ended - 1);
}

/** Replays forwards from a snapshot, or backwards from the present, whichever is nearer. */
async function replayTo({ db, live }: Store, revision: number): Promise<Engine> {
  if (revision > live.revision) await live.catchUp(db);
  if (!(revision >= 0 && revision <= live.revision))
    throw new Refusal("not_found", `There is no revision ${revision}. The latest is ${live.revision}.`);
  const start =
    (await db.snapshot.aggregate({ _max: { revision: true }, where: { revision: { lte: revision } } }))._max.revision ??
    0;
  if (live.revision - revision < revision - start) {
    const upTo = live.revision;
    const present = await live.snapshot();
    const later: Change[][] = [];
    for await (const { changes } of readLog(db, { after: revision, upTo })) later.push(await policyChangesOf(changes));
    return inSlices(present.forkInSteps(invertChanges(later.flat())));
  }
  const policy = start === 0 ? emptyPolicy() : await readSnapshot(db, start);
  for await (const { changes } of readLog(db, { after: start, upTo: revision }))
    await inSlices(applyChangesInSteps(policy, await policyChangesOf(changes)));
  return inSlices(Engine.compileInSteps(policy, live.engine.clock));
}

const recent = new WeakMap<Store, LruCache<number, Engine>>();

/** An engine that will not change. */
export async function engineAt(store: Store, revision: number): Promise<Engine> {
  if (revision === store.live.revision) return store.live.snapshot();
  const engines = recent.get(store) ?? new LruCache<number, Engine>(3);
  recent.set(store, engines);
  return engines.get(revision) ?? engines.set(revision, await replayTo(store, revision));
}
