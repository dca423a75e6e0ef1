import type { Logger } from "pino";
import type { DecisionService } from "../../api/service";
import { ApiKeys } from "../../auth/keys";
import { causeOf } from "../../base/text/phrases";
import { Repeater } from "../../jobs/repeater";
import type { Decider, Topic } from "../../operations/kit/decider";
import { rowWriter } from "../../store/connect";
import { DecisionRecorder } from "../../store/decision-recorder";
import { Follower, POLL_INTERVAL } from "../../store/follower";
import { openStore } from "../../store/open";
import type { Store } from "../../store/store";
import type { Defer } from "../lifetime";
import { absenceReporters, faultReporter } from "../logger";
import type { Settings } from "../settings";
import { MIGRATIONS_FOLDER, type Storage } from "../storage";

export type Deciding = DecisionService & { decider: Decider };

/** Loads all that decisions need, and keeps it fresh. */
export async function startDeciding(
  settings: Settings,
  { url, revive }: Pick<Storage, "url" | "revive">,
  log: Logger,
  defer: Defer,
): Promise<Deciding> {
  const store = await openStore({ url, sessionLimits: settings.sessionLimits, migrationsFolder: MIGRATIONS_FOLDER });
  defer(store.close);
  const follower = new Follower(store, { url, revive, ...absenceReporters(log) });
  defer(() => follower.stop());

  // Apart from the follower, so that a revoked key never waits while a large import is read.
  const keys = new ApiKeys(store.db, settings.apiKey);
  await keys.refresh();
  const watchingKeys = new Repeater(POLL_INTERVAL, () => keys.refresh().catch(() => undefined));
  defer(() => watchingKeys.stop());

  const upkeep = upkeepOf(store, keys, (cause) => {
    if (!follower.hasLostDatabase) log.warn({ cause }, "Cannot note the last use of keys and sessions");
  });
  const keepingUp = new Repeater(POLL_INTERVAL, upkeep);
  defer(() => keepingUp.stop().then(upkeep));

  const canDecide = () =>
    performance.now() - Math.min(follower.confirmedAt, keys.confirmedAt) < POLL_INTERVAL + settings.maxStaleness;
  const watchingReadiness = new Repeater(POLL_INTERVAL, readinessReporter(canDecide, log));
  defer(() => watchingReadiness.stop());

  const recorder = await startRecorder(store, url, settings, log, defer);
  return {
    store,
    keys,
    recorder,
    decider: deciderOf(store, keys, recorder),
    publicUrl: settings.publicUrl,
    outcomes: {},
    canDecide,
    reportFault: faultReporter(log),
  };
}

function readinessReporter(canDecide: () => boolean, log: Logger): () => Promise<void> {
  let couldDecide = true;
  return async () => {
    if (canDecide() === couldDecide) return;
    couldDecide = !couldDecide;
    if (couldDecide) log.info("Deciding again");
    else log.error("Stopped deciding, since the policy in memory may be out of date");
  };
}

async function startRecorder({ db }: Store, url: string, { logsDecisions }: Settings, log: Logger, defer: Defer) {
  const writer = rowWriter(url);
  defer(writer.end);
  const recorder = new DecisionRecorder(db, {
    isForcedOff: !logsDecisions,
    writer,
    onFailure: (cause) => log.error({ cause }, "Cannot write the decision log"),
    onRecovery: () => log.info("The decision log is being written again"),
    onPurgeFailure: (cause) => log.warn({ cause }, "Cannot purge the decision log"),
  });
  await recorder.start();
  defer(() => recorder.stop());
  return recorder;
}

/** The writes that no decision depends on. Where they fail, as on a read-only database, deciding goes on. */
function upkeepOf({ sessions }: Store, keys: ApiKeys, onFailure: (cause: string) => void): () => Promise<void> {
  let lastCause: string | undefined;
  return async () => {
    try {
      await sessions.writeUses();
      await keys.writeUses();
      await sessions.deleteLongExpired();
      lastCause = undefined;
    } catch (error) {
      if (causeOf(error) !== lastCause) onFailure(causeOf(error));
      lastCause = causeOf(error);
    }
  };
}

function deciderOf({ db, live, sessions }: Store, keys: ApiKeys, recorder: DecisionRecorder): Decider {
  const catchUps: Record<Topic, (revision: number) => unknown> = {
    policy: (revision) => (live.revision < revision ? live.catchUp(db) : undefined),
    async keys() {
      await keys.writeUses().catch(() => undefined);
      await keys.refresh();
    },
    sessions: () => sessions.forget(),
    decisionLog: () => recorder.readSettings(),
  };
  return {
    async catchUp(topic, revision) {
      await catchUps[topic](revision);
    },
    async flushLog() {
      await recorder.flush();
      return recorder.state;
    },
    logState: async () => recorder.state,
  };
}
