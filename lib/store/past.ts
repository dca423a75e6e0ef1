import { Engine } from "../engine/engine";
import { applyChanges, invertChanges, type Change } from "../policy/changes";
import { copyPolicy, emptyPolicy, type Policy } from "../policy/model";
import { RecentCache } from "../text/collections";
import type { Database } from "./database";
import { policyChangeOf, readLog } from "./log";
import { Refusal } from "./refusal";
import { readSnapshot } from "./snapshots";
import type { Store } from "./store";

/** The revision that was in force at an instant. */
export async function revisionAt(db: Database, at: number): Promise<number> {
  const where = { at: { lte: new Date(at) }, revision: { not: null } };
  return (await db.logEntry.findFirst({ where, orderBy: [{ at: "desc" }, { sequence: "desc" }] }))?.revision ?? 0;
}

/** Replays forwards from a snapshot, or backwards from the present, whichever is nearer. */
export async function policyAt({ db, live }: Store, revision: number): Promise<Policy> {
  if (revision > live.revision) await live.catchUp(db);
  if (!(revision >= 0 && revision <= live.revision))
    throw new Refusal("not_found", `There is no revision ${revision}. The latest is ${live.revision}.`);
  const start =
    (await db.snapshot.aggregate({ _max: { revision: true }, where: { revision: { lte: revision } } }))._max.revision ??
    0;
  if (live.revision - revision < revision - start) {
    const [policy, upTo] = [copyPolicy(live.engine.policy), live.revision];
    const later: Change[][] = [];
    for await (const { changes } of readLog(db, { after: revision, upTo })) later.push(changes.map(policyChangeOf));
    applyChanges(policy, invertChanges(later.flat()));
    return policy;
  }
  const policy = start === 0 ? emptyPolicy() : await readSnapshot(db, start);
  for await (const { changes } of readLog(db, { after: start, upTo: revision }))
    applyChanges(policy, changes.map(policyChangeOf));
  return policy;
}

const recent = new WeakMap<Store, RecentCache<number, Engine>>();

/** An engine that will not change. */
export async function engineAt(store: Store, revision: number): Promise<Engine> {
  if (revision === store.live.revision) return store.live.snapshot();
  const engines = recent.get(store) ?? new RecentCache<number, Engine>(3);
  recent.set(store, engines);
  return (
    engines.get(revision) ?? engines.set(revision, new Engine(await policyAt(store, revision), store.live.engine.clock))
  );
}
