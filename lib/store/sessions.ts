import { randomUUID } from "node:crypto";
import { conflictRefusal, obstaclesToActivation } from "../analysis/conflicts/conflicts";
import { Refusal } from "../base/refusal";
import { joinWords, quote } from "../base/text/phrases";
import { nfc, sortedUnique, toStorable } from "../base/text/unicode";
import type { LiveSession } from "../engine/request";
import { Turns } from "../jobs/turns";
import { DAY, HOUR } from "../rules/instant";
import { containing, notify, type Database, type RowRange } from "./database";
import type { Session } from "./generated/client";
import type { LivePolicy } from "./live-policy";
import { urgently } from "./locks";

export interface SessionLimits {
  /** Both in milliseconds. */
  idle: number;
  absolute: number;
}

export interface SessionFilter {
  user?: string;
  search?: string;
}

export type SessionRecord = LiveSession & Omit<Session, "userId">;

/** Another server may have ended a session, and its notice may have been lost. */
const TRUSTED_FOR = 1000;
const KEPT_AFTER_EXPIRY = 7 * DAY;
const SESSION_ID = /^[\da-f-]{36}$/;

const recordOf = ({ userId, roles, ...session }: Session & { roles: { roleName: string }[] }): SessionRecord => ({
  ...session,
  user: userId,
  roles: sortedUnique(roles.map(({ roleName }) => roleName)),
});

/** The sessions of the policy's users. Each is cached briefly, and its last use is written back in batches. */
export class Sessions {
  private readonly cache = new Map<string, { record: Promise<SessionRecord | undefined>; fetchedAt: number }>();
  private readonly unwrittenUses = new Map<string, number>();
  private cleanedAt = 0;
  /** Opening waits for a commit that is deleting its user or its role, and must leave connections for decisions. */
  private readonly opening = new Turns(3);

  constructor(
    private readonly db: Database,
    private readonly live: LivePolicy,
    private readonly limits: SessionLimits,
  ) {
    // A change to a user or a role reaches into sessions, on whichever server it was made.
    live.onAdvance = () => this.forget();
  }

  async open(userId: string, roles: string[]): Promise<SessionRecord> {
    const user = this.checkActivation(userId, roles);
    const now = new Date();
    const session = {
      id: randomUUID(),
      userId: user,
      createdAt: now,
      lastUsedAt: now,
      expiresAt: new Date(+now + this.limits.absolute),
    };
    const data = { ...session, roles: { create: roleRows(roles) } };
    return recordOf(await this.opening.take(() => this.db.session.create({ data, include: { roles: true } })));
  }

  async changeRoles(id: string, change: (roles: readonly string[]) => string[]): Promise<SessionRecord> {
    if (!(await this.findLive(id))) throw new Refusal("not_found", "There is no such live session.");
    const changed = await urgently(this.db, async (transaction) => {
      // Updating the session's own row first makes two changes take turns, so their roles never add up unchecked.
      await transaction.session.update({ where: { id }, data: { lastUsedAt: new Date() } });
      const { user, roles: current } = recordOf(
        await transaction.session.findUniqueOrThrow({ where: { id }, include: { roles: true } }),
      );
      const roles = change(current);
      // Dropping a role is never refused, even where another has since been revoked.
      if (!roles.every((role) => current.includes(role))) this.checkActivation(user, roles);
      await notify(transaction, "session", id);
      return transaction.session.update({
        where: { id },
        data: { roles: { deleteMany: {}, create: roleRows(roles) } },
        include: { roles: true },
      });
    });
    this.forget(id);
    return recordOf(changed);
  }

  async end(id: string): Promise<void> {
    if (!(await this.find(id))) throw new Refusal("not_found", "There is no such session.");
    await urgently(this.db, async (transaction) => {
      await transaction.session.updateMany({ where: { id, endedAt: null }, data: { endedAt: new Date() } });
      await notify(transaction, "session", id);
    });
    this.forget(id);
  }

  async findLive(id: unknown): Promise<SessionRecord | undefined> {
    const session = await this.find(id);
    return session && this.endsAt(session) > Date.now() ? session : undefined;
  }

  /** Keeps a live session from going idle. */
  noteUse(session: LiveSession): void {
    this.unwrittenUses.set(session.id, Date.now());
  }

  /** When it ended, or will if it is not used again. */
  endsAt({ id, lastUsedAt, expiresAt, endedAt }: SessionRecord): number {
    const lastUse = Math.max(+lastUsedAt, this.unwrittenUses.get(id) ?? 0);
    return endedAt ? Math.min(+endedAt, Date.now()) : Math.min(+expiresAt, lastUse + this.limits.idle);
  }

  async listLive(
    filter: SessionFilter,
    order: "id" | "newest",
    { after, skip, take }: RowRange<string>,
  ): Promise<SessionRecord[]> {
    const rows = await this.db.session.findMany({
      where: { ...this.whereLive(filter), id: { gt: after && toStorable(after) } },
      orderBy: [order === "newest" ? { createdAt: "desc" } : {}, { id: "asc" }],
      skip,
      take,
      include: { roles: true },
    });
    return rows.map(recordOf);
  }

  countLive(filter: SessionFilter): Promise<number> {
    return this.db.session.count({ where: this.whereLive(filter) });
  }

  private whereLive({ user, search }: SessionFilter) {
    const now = Date.now();
    const OR =
      search === undefined
        ? undefined
        : [{ id: containing(search) }, { userId: containing(search) }, { user: { name: containing(search) } }];
    return {
      userId: user,
      OR,
      endedAt: null,
      expiresAt: { gt: new Date(now) },
      lastUsedAt: { gt: new Date(now - this.limits.idle) },
    };
  }

  /** With no id, all of them. */
  forget(id?: string): void {
    if (id === undefined) this.cache.clear();
    else this.cache.delete(id);
  }

  async writeUses(): Promise<void> {
    const uses = [...this.unwrittenUses];
    if (uses.length === 0) return;
    const sent = JSON.stringify(uses.map(([id, at]) => ({ id, at: new Date(at) })));
    // A row that is locked is being ended or changed. Waiting for it would keep all the others locked.
    await this.db.$executeRaw`
      UPDATE "Session" SET "lastUsedAt" = GREATEST("lastUsedAt", free.at)
      FROM (
        SELECT id, used.at
        FROM "Session" JOIN jsonb_to_recordset(${sent}::text::jsonb) AS used(id text, at timestamp) USING (id)
        FOR NO KEY UPDATE OF "Session" SKIP LOCKED
      ) free WHERE "Session".id = free.id`;
    for (const [id, at] of uses) {
      if (this.unwrittenUses.get(id) === at) this.unwrittenUses.delete(id);
      this.forget(id);
    }
  }

  /** Once an hour at most. */
  async deleteLongExpired(): Promise<void> {
    if (Date.now() - this.cleanedAt < HOUR) return;
    this.cleanedAt = Date.now();
    await this.db.session.deleteMany({ where: { expiresAt: { lt: new Date(Date.now() - KEPT_AFTER_EXPIRY) } } });
  }

  async find(id: unknown): Promise<SessionRecord | undefined> {
    if (typeof id !== "string" || !SESSION_ID.test(id)) return undefined;
    let cached = this.cache.get(id);
    if (!cached || Date.now() - cached.fetchedAt > TRUSTED_FOR) {
      cached = { record: this.fetch(id), fetchedAt: Date.now() };
      this.forgetLapsed();
      this.cache.delete(id);
      this.cache.set(id, cached);
    }
    return cached.record;
  }

  /** The cache is in the order of fetching, so they are at its start. */
  private forgetLapsed(): void {
    for (const [id, { fetchedAt }] of this.cache) {
      if (Date.now() - fetchedAt <= TRUSTED_FOR) return;
      this.cache.delete(id);
    }
  }

  private async fetch(id: string): Promise<SessionRecord | undefined> {
    const row = await this.db.session.findUnique({ where: { id }, include: { roles: true } });
    if (!row) return undefined;
    const session = recordOf(row);
    const { directory, graph } = this.live.engine;
    // A name that is unknown here comes from a rename that this server has yet to follow.
    if (!directory.users.has(session.user) || !session.roles.every((name) => graph.roles.static.has(name)))
      await this.live.catchUp(this.db);
    return session;
  }

  /** Gives the user's id in its stored form. */
  private checkActivation(userId: string, roles: string[]): string {
    const entry = this.live.engine.directory.findUser(userId);
    if (!entry) throw new Refusal("invalid", `There is no user ${quote(userId)}.`);
    if (entry.user.disabled) throw new Refusal("not_held", `${quote(userId)} is disabled, and cannot have a session.`);
    const { notHeld, conflicts } = obstaclesToActivation(this.live.engine, entry, roles, Date.now());
    if (notHeld.length > 0) {
      throw new Refusal("not_held", `${quote(userId)} does not hold ${joinWords(notHeld.map(quote), "or")} now.`, {
        notHeld,
      });
    }
    if (conflicts.length > 0) throw conflictRefusal(conflicts);
    return entry.user.id;
  }
}

const roleRows = (roles: string[]) =>
  sortedUnique(roles.map(nfc)).map((roleName) => ({ layer: "static", roleName }) as const);
