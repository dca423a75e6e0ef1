import { causeOf } from "../base/text/phrases";
import { nfc, toStorable } from "../base/text/unicode";
import type { LiveSession } from "../engine/request";
import type { Resolution } from "../engine/resolve";
import { Repeater } from "../jobs/repeater";
import { Turns } from "../jobs/turns";
import type { Reason } from "../policy/model";
import { DAY, HOUR, MINUTE } from "../rules/instant";
import type { Database } from "./database";
import { countDroppedDecisions, readDecisionLogSettings, type DecisionLogSettings } from "./decision-log-settings";
import { insertRows, type Executor } from "./tables/bulk";

export interface Decided {
  at: number;
  revision: number;
  userId: string;
  operation: string;
  type: string;
  objectId: string;
  /** As JSON. A parsed request can take twenty times the memory, so none is kept. */
  request: string;
  reason: Reason | undefined;
  session: LiveSession | undefined;
  active: Resolution | undefined;
}

export interface RecorderState {
  /** By this server's environment, whatever the stored setting says. */
  isForcedOff: boolean;
  queued: number;
  /** Those that the stored count does not have yet. */
  unreportedDrops: number;
  /** Set from a failed write until the next one that succeeds. */
  failure?: { since: number; cause: string };
}

export interface RecorderSettings {
  isForcedOff?: boolean;
  limits?: typeof QUEUE_LIMITS;
  writer?: Executor;
  onFailure?(cause: string): void;
  onRecovery?(): void;
  onPurgeFailure?(cause: string): void;
}

const FLUSH_INTERVAL = 250;
/** Small, so that one batch holds up no decision for long, and its text stays out of V8's costly space for large objects. */
const BATCH = { entries: 200, characters: 100_000 };
const PURGE_BATCH = 20_000;
const QUEUE_LIMITS = { entries: 100_000, characters: 64_000_000 };
const LONGEST_COLUMN = 512;

/** The first cut spares normalising a long text. No character is made of more than four. */
const column = (text: string) => toStorable(nfc(text.slice(0, 4 * LONGEST_COLUMN)).slice(0, LONGEST_COLUMN));

function rowOf({ at, revision, userId, operation, type, objectId, request, reason, session, active }: Decided) {
  return {
    at: new Date(at).toISOString(),
    revision,
    userId: column(userId),
    operation: column(operation),
    type: column(type),
    objectId: column(objectId),
    reason,
    request,
    sessionRoles: session && JSON.stringify(session.roles),
    activeRoles: active?.kept.map(({ name }) => name) ?? [],
  };
}

/** Records the API's decisions in batches, off the request's path. What does not fit in its queue is counted. */
export class DecisionRecorder {
  private readonly queue: Decided[] = [];
  private queuedCharacters = 0;
  dropped = 0;
  private reportedDrops = 0;
  failedWrites = 0;
  private failure: RecorderState["failure"];
  private stored?: DecisionLogSettings;
  private purgeIsDueAt = 0;
  private readonly writing = new Turns(1);
  private readonly reading = new Turns(1);
  private repeaters: Repeater[] = [];

  constructor(
    private readonly db: Database,
    private readonly settings: RecorderSettings = {},
  ) {}

  get isOn(): boolean {
    return this.stored?.enabled !== false && !this.settings.isForcedOff;
  }

  get state(): RecorderState {
    return {
      isForcedOff: this.settings.isForcedOff ?? false,
      queued: this.queue.length,
      unreportedDrops: this.dropped - this.reportedDrops,
      failure: this.failure,
    };
  }

  async start(): Promise<void> {
    await this.readSettings();
    // Each goes on by itself. On a full disk the writes fail, and it is the purge that makes room.
    this.repeaters = [
      new Repeater(FLUSH_INTERVAL, () => this.flush()),
      new Repeater(2 * FLUSH_INTERVAL, () => this.purgeIfDue()),
    ];
  }

  async stop(): Promise<void> {
    await Promise.all(this.repeaters.map((repeater) => repeater.stop()));
    await this.flush();
    const { queued, unreportedDrops } = this.state;
    if (queued + unreportedDrops > 0) throw new Error(`${queued + unreportedDrops} decisions could not be logged.`);
  }

  record(decided: Decided): void {
    const { entries, characters } = this.settings.limits ?? QUEUE_LIMITS;
    if (this.queue.length >= entries || this.queuedCharacters + decided.request.length > characters) {
      this.dropped++;
      return;
    }
    this.queue.push(decided);
    this.queuedCharacters += decided.request.length;
  }

  /** It never throws: a failure leaves the queue as it is, and shows in the state. */
  flush(): Promise<void> {
    return this.writing.take(async () => {
      try {
        await this.writeQueue();
        await this.reportDrops();
        if (this.failure) this.settings.onRecovery?.();
        this.failure = undefined;
      } catch (error) {
        const cause = causeOf(error);
        this.failedWrites++;
        if (this.failure?.cause !== cause) this.settings.onFailure?.(cause);
        this.failure = { since: this.failure?.since ?? Date.now(), cause };
      }
    });
  }

  /** In turns, so that a slow, older reading never overwrites a newer one. */
  readSettings(): Promise<DecisionLogSettings> {
    return this.reading.take(async () => {
      const stored = await readDecisionLogSettings(this.db);
      if (stored.retentionDays !== this.stored?.retentionDays) this.purgeIsDueAt = 0;
      return (this.stored = stored);
    });
  }

  async purgeIfDue(): Promise<void> {
    // The follower tells of a database that cannot be read.
    const stored = await this.readSettings().catch(() => undefined);
    if (!stored || Date.now() < this.purgeIsDueAt) return;
    try {
      const before = new Date(Date.now() - stored.retentionDays * DAY).toISOString();
      const purged = await this.db.$executeRaw`
        DELETE FROM "DecisionRecord"
        WHERE id IN (SELECT id FROM "DecisionRecord" WHERE at < ${before}::text::timestamp LIMIT ${PURGE_BATCH})`;
      if (purged < PURGE_BATCH) this.purgeIsDueAt = Date.now() + HOUR;
    } catch (error) {
      this.settings.onPurgeFailure?.(causeOf(error));
      this.purgeIsDueAt = Date.now() + MINUTE;
    }
  }

  /** Only what is queued at the start, or a busy server's flush would never end. */
  private async writeQueue(): Promise<void> {
    for (let left = this.queue.length; left > 0;) {
      const { batch, characters } = this.nextBatch();
      await insertRows(this.settings.writer ?? this.db, "DecisionRecord", batch.map(rowOf));
      this.queue.splice(0, batch.length);
      this.queuedCharacters -= characters;
      left -= batch.length;
    }
  }

  private nextBatch(): { batch: Decided[]; characters: number } {
    const batch: Decided[] = [];
    let characters = 0;
    for (const decided of this.queue) {
      batch.push(decided);
      characters += decided.request.length;
      if (batch.length >= BATCH.entries || characters >= BATCH.characters) break;
    }
    return { batch, characters };
  }

  private async reportDrops(): Promise<void> {
    const { unreportedDrops } = this.state;
    if (unreportedDrops === 0) return;
    await countDroppedDecisions(this.db, unreportedDrops);
    this.reportedDrops += unreportedDrops;
  }
}
