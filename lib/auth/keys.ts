import { createHash, randomUUID } from "node:crypto";
import { Refusal } from "../base/refusal";
import { quote } from "../base/text/phrases";
import { isStorable } from "../base/text/unicode";
import { MINUTE } from "../rules/instant";
import type { Database, Transaction } from "../store/database";
import type { ApiKey } from "../store/generated/client";
import { appendToLog, loggedChange, withLogLock, type Actor } from "../store/log";
import { randomToken } from "../store/secrets";
import { KEY_SCOPES, type KeyScope } from "./rights";
import { sameSecret } from "./tokens";

export interface Caller extends Actor {
  scopes: readonly KeyScope[];
}

export interface NewKey {
  name: string;
  scopes: readonly string[];
  expiresAt?: Date;
}

const PREFIX = "fark_";
const hashOf = (token: string) => createHash("sha256").update(token).digest("hex");
const isUsable = ({ revokedAt, expiresAt }: ApiKey) =>
  revokedAt === null && (expiresAt === null || expiresAt.getTime() > Date.now());

function logKey(transaction: Transaction, actor: Actor, action: string, before: ApiKey | null, after: ApiKey) {
  const shown = ({ id, name, scopes, expiresAt, revokedAt }: ApiKey) => ({ id, name, scopes, expiresAt, revokedAt });
  return appendToLog(transaction, {
    actor,
    action,
    changes: [loggedChange("key", [after.name], before && shown(before), shown(after))],
  });
}

/** The keys, held in memory so that checking one costs no query. The follower refreshes them twice a second. */
export class ApiKeys {
  private byHash = new Map<string, { key: ApiKey; caller: Caller }>();
  /** Only of keys that were valid, so it cannot be filled from outside. */
  private readonly hashes = new Map<string, string>();
  private readonly used = new Set<ApiKey>();
  private refreshing: Promise<unknown> = Promise.resolve();
  private readonly environmentCaller: Caller = { label: "API key FA_RBAC_API_KEY", scopes: KEY_SCOPES };

  constructor(
    private readonly db: Database,
    private readonly environmentKey: string | undefined,
  ) {}

  identify(token: string | undefined): Caller | undefined {
    if (token === undefined) return undefined;
    if (this.environmentKey !== undefined && sameSecret(token, this.environmentKey)) return this.environmentCaller;
    const knownHash = this.hashes.get(token);
    const found = this.byHash.get(knownHash ?? hashOf(token));
    if (!found || !isUsable(found.key)) return undefined;
    if (knownHash === undefined) this.hashes.set(token, found.key.hash);
    this.used.add(found.key);
    return found.caller;
  }

  /** In turns, so that a slow, older reading never overwrites a revocation. */
  refresh(): Promise<void> {
    const done = this.refreshing.then(() => this.load());
    this.refreshing = done.catch(() => undefined);
    return done;
  }

  async list(): Promise<Omit<ApiKey, "hash">[]> {
    await this.refresh();
    return this.db.apiKey.findMany({ omit: { hash: true }, orderBy: [{ createdAt: "desc" }, { id: "asc" }] });
  }

  /** The token is given here, and never again. */
  async create(actor: Actor, { name, scopes: wanted, expiresAt }: NewKey): Promise<{ id: string; token: string }> {
    const scopes = KEY_SCOPES.filter((scope) => wanted.includes(scope));
    if (name.trim() === "" || name.length > 120 || !isStorable(name))
      throw new Refusal("invalid", "Give the key a name, of 120 characters at most.", { field: "name" });
    if (scopes.length === 0 || scopes.length !== new Set(wanted).size)
      throw new Refusal("invalid", `Choose one or more of the scopes ${KEY_SCOPES.join(", ")}.`, { field: "scopes" });
    if (expiresAt && !(expiresAt.getTime() > Date.now()))
      throw new Refusal("invalid", "The expiry must be in the future.", { field: "expiresAt" });
    const token = PREFIX + randomToken();
    const data = {
      id: randomUUID(),
      name: name.trim(),
      hash: hashOf(token),
      prefix: token.slice(0, PREFIX.length + 4),
      scopes,
      expiresAt,
      createdAt: new Date(),
    };
    await withLogLock(this.db, async (transaction) => {
      await actor.confirm?.(transaction);
      await logKey(transaction, actor, "key.create", null, await transaction.apiKey.create({ data }));
    });
    await this.refresh();
    return { id: data.id, token };
  }

  async revoke(actor: Actor, id: string): Promise<void> {
    await withLogLock(this.db, async (transaction) => {
      await actor.confirm?.(transaction);
      const before = isStorable(id) ? await transaction.apiKey.findUnique({ where: { id } }) : null;
      if (!before) throw new Refusal("not_found", "There is no such key.");
      if (!before.revokedAt)
        await logKey(
          transaction,
          actor,
          "key.revoke",
          before,
          await transaction.apiKey.update({ where: { id }, data: { revokedAt: new Date() } }),
        );
    });
    await this.refresh();
  }

  private async load(): Promise<void> {
    const due = [...this.used]
      .filter(({ lastUsedAt }) => Date.now() - (lastUsedAt?.getTime() ?? 0) > MINUTE)
      .map(({ id }) => id);
    this.used.clear();
    if (due.length > 0)
      await this.db.apiKey.updateMany({ where: { id: { in: due } }, data: { lastUsedAt: new Date() } });
    const keys = await this.db.apiKey.findMany({ where: { revokedAt: null } });
    this.byHash = new Map(keys.map((key) => [key.hash, { key, caller: callerOf(key) }]));
  }
}

function callerOf({ id, name, prefix, scopes }: ApiKey): Caller {
  return {
    label: `API key ${quote(name)} (${prefix})`,
    scopes,
    async confirm(transaction) {
      if (!isUsable(await transaction.apiKey.findUniqueOrThrow({ where: { id } })))
        throw new Refusal("unauthenticated", "This key is no longer valid.");
    },
  };
}
