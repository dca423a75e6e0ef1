import { invalidField } from "../base/refusal";
import { nfc, toStorable } from "../base/text/unicode";
import type { AccessRequest, LiveSession } from "../engine/request";
import type { Resolution } from "../engine/resolve";
import type { Reason } from "../policy/model";
import { DAY, HOUR } from "../rules/instant";
import type { Database } from "./database";
import { actUnderLogLock, appendToLog, loggedChange, type Actor } from "./log";
import { insertRows, type Executor } from "./tables/bulk";

export interface Decided {
  at: number;
  revision: number;
  request: AccessRequest;
  /** The request as JSON, where that is at hand, and about how long it is. */
  text: string | undefined;
  size: number;
  reason: Reason | undefined;
  session: LiveSession | undefined;
  active: Resolution | undefined;
}

export interface DecisionLogSettings {
  enabled: boolean;
  retentionDays: number;
}

const DEFAULTS = { enabled: true, retentionDays: 30, dropped: 0n };
const LONGEST_RETENTION = 3650;
const FLUSH_INTERVAL = 250;
/** Small, so that one batch holds up no decision for long, and its text stays out of V8's costly space for large objects. */
const BATCH = 200;
const PURGE_BATCH = 20_000;
export const QUEUE_LIMITS = { entries: 100_000, characters: 64_000_000 };

const column = (text: string) => toStorable(nfc(text).slice(0, 512));

/** One request that nests too deep to be written must not hold up all the others. */
function jsonOf(request: AccessRequest): string {
  try {
    return JSON.stringify(request);
  } catch {
    return JSON.stringify(request, ["subject", "action", "resource", "type", "id", "name"]);
  }
}

function rowOf({ at, revision, request, text, reason, session, active }: Decided) {
  return {
    at: new Date(at).toISOString(),
    revision,
    userId: column(request.subject.id),
    operation: column(request.action.name),
    type: column(request.resource.type),
    objectId: column(request.resource.id),
    reason,
    request: text ?? jsonOf(request),
    sessionRoles: session && JSON.stringify(session.roles),
    activeRoles: active?.kept.map(({ name }) => name) ?? [],
  };
}

/** Records the API's decisions in batches, off the request's path. What does not fit in its queue is counted. */
export class DecisionLog {
  private queue: Decided[] = [];
  private queuedCharacters = 0;
  droppedHere = 0;
  private reportedDrops = 0;
  private settings = DEFAULTS;
  private purgedAt = 0;
  private flushing: Promise<void> = Promise.resolve();
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly db: Database,
    /** Set by the environment, for this server, whatever the stored setting says. */
    readonly isForcedOff = false,
    private readonly limits = QUEUE_LIMITS,
    private readonly writer: Executor = db,
  ) {}

  get isOn(): boolean {
    return this.settings.enabled && !this.isForcedOff;
  }

  private get unreportedDrops(): number {
    return this.droppedHere - this.reportedDrops;
  }

  get queueLength(): number {
    return this.queue.length;
  }

  async start(): Promise<void> {
    await this.readSettings();
    const tick = () => {
      // A failure leaves the queue as it is, and the follower has already said that the database is lost.
      this.timer = setTimeout(
        () =>
          this.flush()
            .catch(() => undefined)
            .then(() => this.timer && tick()),
        FLUSH_INTERVAL,
      );
    };
    tick();
  }

  async stop(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    await this.flush().catch(() =>
      Promise.reject(new Error(`${this.queue.length + this.unreportedDrops} decisions could not be logged.`)),
    );
  }

  record(decided: Decided): void {
    if (this.queue.length >= this.limits.entries || this.queuedCharacters + decided.size > this.limits.characters)
      this.droppedHere++;
    else {
      this.queue.push(decided);
      this.queuedCharacters += decided.size;
    }
  }

  flush(): Promise<void> {
    return (this.flushing = this.flushing.catch(() => undefined).then(() => this.write()));
  }

  async status(): Promise<DecisionLogSettings & { dropped: number }> {
    const { enabled, retentionDays, dropped } = await this.readSettings();
    return { enabled, retentionDays, dropped: Number(dropped) + this.unreportedDrops };
  }

  async configure(actor: Actor, settings: DecisionLogSettings): Promise<void> {
    if (!(
      Number.isInteger(settings.retentionDays) &&
      settings.retentionDays >= 1 &&
      settings.retentionDays <= LONGEST_RETENTION
    )) {
      throw invalidField("retentionDays", `Give a whole number of days, from 1 to ${LONGEST_RETENTION}.`);
    }
    await actUnderLogLock(this.db, actor, async (transaction) => {
      const { enabled, retentionDays } = (await transaction.decisionLogSettings.findFirst()) ?? DEFAULTS;
      await transaction.decisionLogSettings.upsert({
        where: { id: 1 },
        create: { ...DEFAULTS, ...settings, id: 1 },
        update: settings,
      });
      await appendToLog(transaction, {
        actor,
        action: "decisionLog.configure",
        changes: [loggedChange("decisionLog", [], { enabled, retentionDays }, settings)],
      });
    });
    await this.readSettings();
    this.purgedAt = 0;
  }

  private async readSettings() {
    return (this.settings = (await this.db.decisionLogSettings.findFirst()) ?? DEFAULTS);
  }

  private async write(): Promise<void> {
    for (let left = this.queue.length; left > 0; left -= BATCH) {
      const batch = this.queue.slice(0, Math.min(left, BATCH));
      await insertRows(this.writer, "DecisionRecord", batch.map(rowOf));
      this.queue.splice(0, batch.length);
      for (const { size } of batch) this.queuedCharacters -= size;
    }
    const drops = this.unreportedDrops;
    if (drops > 0) {
      await this.db.decisionLogSettings.upsert({
        where: { id: 1 },
        create: { ...DEFAULTS, id: 1, dropped: drops },
        update: { dropped: { increment: drops } },
      });
      this.reportedDrops += drops;
    }
    const { retentionDays } = await this.readSettings();
    if (Date.now() - this.purgedAt < HOUR) return;
    const before = new Date(Date.now() - retentionDays * DAY).toISOString();
    const purged = await this.db
      .$executeRaw`DELETE FROM "DecisionRecord" WHERE id IN (SELECT id FROM "DecisionRecord" WHERE at < ${before}::text::timestamp LIMIT ${PURGE_BATCH})`;
    if (purged < PURGE_BATCH) this.purgedAt = Date.now();
  }
}
