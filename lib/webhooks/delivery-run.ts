import { Repeater } from "../jobs/repeater";
import type { Turns } from "../jobs/turns";
import type { LogEntry } from "../store/history";
import { actUnderLogLock } from "../store/log";
import { readRenamesOf } from "../store/logged-renames";
import { readEntriesAfter, readFirstChanges } from "../store/outbox";
import type { Store } from "../store/store";
import type { Attempt } from "../store/webhook-attempts";
import { LEASE_SECONDS, type WebhookLease } from "../store/webhook-lease";
import { findWebhook, reviseWebhook, type Webhook } from "../store/webhooks";
import { waitAfter } from "./backoff";
import type { ConflictTracer } from "./conflict-tracer";
import { eventsOf, listensFor } from "./events";
import { logWebhook } from "./log-webhook";
import { messageOfEntry, MOST_LISTED, type Message } from "./message";
import { GONE, NOT_PREPARED } from "./outcomes";
import { send } from "./send";

const RENEWAL_INTERVAL = 1000;
const RECEIVER = { label: "webhook receiver" };

/** What all of a server's runs share. */
export interface Surroundings {
  store: Store;
  allowsPrivate: boolean;
  tracer: ConflictTracer;
  /** Queries take these turns, so that webhooks leave the connection pool to others. */
  queries: Turns;
  reportFault(error: unknown): void;
}

/** Delivers to one webhook, in order, until it has caught up, an attempt fails, or the lease is lost. */
export class DeliveryRun {
  private readonly ending = new AbortController();
  private leaseTimer?: NodeJS.Timeout;
  /** As they are in the database. */
  private cursor: number;
  private failures: number;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly webhook: Webhook,
    private readonly lease: WebhookLease,
  ) {
    this.cursor = webhook.cursor;
    this.failures = webhook.failures;
  }

  /** An attempt under way is given up, and will be made again. */
  end(): void {
    this.ending.abort();
  }

  async run(): Promise<void> {
    // A renewal that fails shows in the run's own queries, or as the lease runs out.
    const renewing = new Repeater(RENEWAL_INTERVAL, () => this.renewLease().catch(() => undefined));
    try {
      while (await this.deliverPage());
    } catch (error) {
      if (!this.ending.signal.aborted) throw error;
    } finally {
      await renewing.stop();
      clearTimeout(this.leaseTimer);
      await this.query(() => this.lease.release());
    }
  }

  private query<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.surroundings.queries.take(work);
  }

  /** Without word from the database, the run ends by itself before another server can take over. */
  private async renewLease(): Promise<void> {
    const heldUntil = performance.now() + LEASE_SECONDS * 1000;
    const isHeld = await this.query(() => this.lease.renew());
    clearTimeout(this.leaseTimer);
    const timeLeft = heldUntil - performance.now();
    if (isHeld && timeLeft > 0) this.leaseTimer = setTimeout(() => this.end(), timeLeft);
    else this.end();
  }

  /** Gives whether to go on. */
  private async deliverPage(): Promise<boolean> {
    const entries = await this.query(() => readEntriesAfter(this.surroundings.store.db, this.cursor));
    const last = entries.at(-1);
    if (!last) return false;
    for (const entry of entries) {
      this.ending.signal.throwIfAborted();
      if (!(await this.deliver(entry))) return false;
    }
    await this.passOver(last.sequence);
    return true;
  }

  /** Gives whether the entry is done with. */
  private async deliver(entry: LogEntry): Promise<boolean> {
    const { allowsPrivate } = this.surroundings;
    const { signal } = this.ending;
    let message: Message | undefined;
    try {
      message = await this.messageOf(entry);
    } catch (error) {
      this.surroundings.reportFault(error);
      await this.fail(entry, unpreparedAttempt(entry));
      return false;
    }
    if (!message) return true;

    await this.renewLease();
    const { attempt, retryAfter } = await send(this.webhook, message, { allowsPrivate, signal });
    if (!attempt.delivered) {
      await this.fail(entry, attempt, retryAfter);
      return false;
    }
    await this.query(() => this.lease.recordDelivery(entry.sequence, attempt));
    this.reach(entry.sequence);
    return true;
  }

  /** Undefined if the webhook listens for none of the entry's events. */
  private async messageOf(entry: LogEntry): Promise<Message | undefined> {
    const { store, tracer } = this.surroundings;
    const { id, events } = this.webhook;
    const wantedType = (hasConflicts: boolean) =>
      eventsOf(entry, hasConflicts).find((type) => listensFor(events, type));
    if (!wantedType(true)) return undefined;
    const conflicts = await tracer.conflictsOf(entry);
    const type = wantedType(conflicts.total > 0);
    if (!type) return undefined;
    const changes = await this.query(() => readFirstChanges(store.db, entry.sequence, MOST_LISTED));
    const [rename] = await this.query(() => readRenamesOf(store.db, { ...entry, renames: null }));
    return messageOfEntry(id, type, { entry, changes, conflicts, rename });
  }

  private reach(sequence: number): void {
    this.cursor = sequence;
    this.failures = 0;
  }

  private async passOver(sequence: number): Promise<void> {
    if (sequence <= this.cursor) return;
    await this.query(() => this.lease.passOver(sequence));
    this.reach(sequence);
  }

  /** The cursor is left just before the entry, which is how people see which one it is. */
  private async fail({ sequence }: LogEntry, attempt: Attempt, retryAfter?: string): Promise<void> {
    await this.passOver(sequence - 1);
    await this.query(() => this.lease.recordFailure(attempt, waitAfter(this.failures + 1, retryAfter)));
    if (attempt.status === GONE) await this.pause(attempt.outcome);
  }

  /** It keeps its place, so resuming it loses nothing. */
  private async pause(note: string): Promise<void> {
    const { id, version } = this.webhook;
    await actUnderLogLock(this.surroundings.store.db, RECEIVER, async (transaction) => {
      const before = await findWebhook(transaction, id);
      if (before?.version !== version) return;
      const after = await reviseWebhook(transaction, id, { paused: true });
      await logWebhook(transaction, { actor: RECEIVER, action: "webhook.update", note }, { before, after });
    });
  }
}

function unpreparedAttempt(entry: LogEntry): Attempt {
  const [type] = eventsOf(entry, false);
  const { sequence } = entry;
  return { at: new Date(), sequence, type, delivered: false, status: null, outcome: NOT_PREPARED, milliseconds: 0 };
}
