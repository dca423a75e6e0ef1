import { Refusal } from "../base/refusal";
import type { Work } from "../base/work";
import { Engine } from "../engine/engine";
import { makeRoom, tooLittleMemory, withinHeapInSteps } from "../jobs/heap";
import { inSlices } from "../jobs/slices";
import { applyChangesInSteps, invertChanges, type Change } from "../policy/changes";
import { emptyPolicy } from "../policy/model";
import type { Database } from "./database";
import { EngineCache } from "./engine-cache";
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

const A_PAST_POLICY = "opening that revision";

const withinHeap = <Result>(work: Work<Result>) => inSlices(withinHeapInSteps(work, A_PAST_POLICY));

/** The changes of each revision in turn. */
async function* readChanges(db: Database, revisions: { after: number; upTo: number }): AsyncIterable<Change[]> {
  for await (const { changes } of readLog(db, revisions)) {
    if (!makeRoom()) throw tooLittleMemory(A_PAST_POLICY);
    yield await policyChangesOf(changes);
  }
}

/** A new engine. It replays forwards from a snapshot, or backwards from the present, whichever is nearer. */
export async function replayTo({ db, live }: Store, revision: number): Promise<Engine> {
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
    for await (const changes of readChanges(db, { after: revision, upTo })) later.push(changes);
    return withinHeap(present.forkInSteps(invertChanges(later.flat())));
  }
  const policy = start === 0 ? emptyPolicy() : await readSnapshot(db, start);
  for await (const changes of readChanges(db, { after: start, upTo: revision }))
    await withinHeap(applyChangesInSteps(policy, changes));
  return withinHeap(Engine.compileInSteps(policy, live.engine.clock));
}

const recent = new WeakMap<Store, EngineCache<number, { engine: Engine }>>();

/** An engine that will not change. */
export async function engineAt(store: Store, revision: number): Promise<Engine> {
  if (revision === store.live.revision) return store.live.snapshot();
  const engines = recent.get(store) ?? new EngineCache<number, { engine: Engine }>();
  recent.set(store, engines);
  const { engine } = await engines.open(revision, async () => ({ engine: await replayTo(store, revision) }));
  return engine;
}
