import { setTimeout as sleep } from "node:timers/promises";
import { causeOf } from "../base/text/phrases";
import { Repeater } from "../jobs/repeater";
import { Turns } from "../jobs/turns";
import { isDatabaseAway } from "../store/absence";
import type { Store } from "../store/store";
import { readDueWebhooks, WebhookLease } from "../store/webhook-lease";
import { ConflictTracer } from "./conflict-tracer";
import { DeliveryRun, type Surroundings } from "./delivery-run";

/** Polling finds what any process wrote, and needs no LISTEN, which a pooler would lose. */
const POLL_INTERVAL = 200;
const MOST_QUERIES_AT_ONCE = 2;
/** Leases that are not given up in this time run out by themselves. */
const STOPPING_TIME = 1000;

interface Settings {
  allowsPrivate: boolean;
  onFault(cause: string): void;
}

/** Starts a run for each webhook that is due. Runs never wait for each other's receivers. */
export class WebhookDispatcher {
  private readonly runs = new Map<DeliveryRun, Promise<void>>();
  private readonly surroundings: Surroundings;
  private readonly polling: Repeater;
  private lastFault?: string;

  constructor(
    store: Store,
    private readonly settings: Settings,
  ) {
    this.surroundings = {
      store,
      allowsPrivate: settings.allowsPrivate,
      tracer: new ConflictTracer(store),
      queries: new Turns(MOST_QUERIES_AT_ONCE),
      reportFault: (error) => this.reportFault(error),
    };
    this.polling = new Repeater(POLL_INTERVAL, () => this.startDueRuns().catch(this.surroundings.reportFault));
  }

  /** It waits for no receiver. */
  async stop(): Promise<void> {
    await Promise.race([this.endRuns(), sleep(STOPPING_TIME, undefined, { ref: false })]);
  }

  private async endRuns(): Promise<void> {
    await this.polling.stop();
    for (const run of this.runs.keys()) run.end();
    await Promise.all(this.runs.values());
  }

  private async startDueRuns(): Promise<void> {
    const { store, queries, reportFault } = this.surroundings;
    for (const due of await queries.take(() => readDueWebhooks(store.db))) {
      const lease = new WebhookLease(store.db, due);
      const webhook = await queries.take(() => lease.take());
      if (!webhook) continue;
      const run = new DeliveryRun(this.surroundings, webhook, lease);
      const finished = run.run().catch(reportFault);
      this.runs.set(run, finished);
      void finished.then(() => this.runs.delete(run));
    }
  }

  /** The follower reports a database that is away, and any other fault would come again with each poll. */
  private reportFault(error: unknown): void {
    const cause = causeOf(error);
    if (isDatabaseAway(error) || cause === this.lastFault) return;
    this.lastFault = cause;
    this.settings.onFault(cause);
  }
}
