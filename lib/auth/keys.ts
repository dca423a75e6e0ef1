import { createHash } from "node:crypto";
import { quote } from "../base/text/phrases";
import { Turns } from "../jobs/turns";
import { MINUTE } from "../rules/instant";
import type { Database, Transaction } from "../store/database";
import { markKeysUsed, readUnrevokedKeys, type ApiKey } from "../store/keys";
import { appendToLog, loggedChange, type Actor } from "../store/log";
import { randomToken } from "../store/secrets";
import { KEY_SCOPES } from "./permissions";
import { isKeyUsable, principalOfKey, type KeyPrincipal } from "./principal";
import { sameSecret } from "./tokens";

const PREFIX = "fark_";
const SHOWN_LENGTH = PREFIX.length + 4;
const ENVIRONMENT_KEY = principalOfKey("API key FA_RBAC_API_KEY", KEY_SCOPES);

const hashOf = (token: string) => createHash("sha256").update(token).digest("hex");

/** Only the hash and the prefix are stored. */
export function newToken(): { token: string; hash: string; prefix: string } {
  const token = PREFIX + randomToken();
  return { token, hash: hashOf(token), prefix: token.slice(0, SHOWN_LENGTH) };
}

export async function logKey(
  transaction: Transaction,
  actor: Actor,
  action: string,
  before: ApiKey | undefined,
  after: ApiKey,
): Promise<void> {
  const shown = ({ id, name, scopes, expiresAt, revokedAt }: ApiKey) => ({ id, name, scopes, expiresAt, revokedAt });
  const change = loggedChange("key", [after.name], before ? shown(before) : null, shown(after));
  await appendToLog(transaction, { actor, action, changes: [change] });
}

/** The keys, held in memory so that checking one costs no query. The server refreshes them twice a second. */
export class ApiKeys {
  private byHash = new Map<string, { key: ApiKey; principal: KeyPrincipal }>();
  /** Only of keys that were valid, so it cannot be filled from outside. */
  private readonly hashes = new Map<string, string>();
  private readonly used = new Set<ApiKey>();
  private readonly refreshing = new Turns(1);
  /** What is held has every revocation from before this moment, by `performance.now`. */
  confirmedAt = -Infinity;

  constructor(
    private readonly db: Database,
    private readonly environmentKey?: string,
  ) {}

  identify(token: string | undefined): KeyPrincipal | undefined {
    if (token === undefined) return undefined;
    if (this.environmentKey !== undefined && sameSecret(token, this.environmentKey)) return ENVIRONMENT_KEY;
    const knownHash = this.hashes.get(token);
    const found = this.byHash.get(knownHash ?? hashOf(token));
    if (!found || !isKeyUsable(found.key)) return undefined;
    if (knownHash === undefined) this.hashes.set(token, found.key.hash);
    this.used.add(found.key);
    return found.principal;
  }

  /** In turns, so that a slow, older reading never overwrites a revocation. */
  refresh(): Promise<void> {
    return this.refreshing.take(async () => {
      const startedAt = performance.now();
      const keys = await readUnrevokedKeys(this.db);
      this.byHash = new Map(keys.map((key) => [key.hash, { key, principal: principalOf(key) }]));
      this.confirmedAt = startedAt;
    });
  }

  /** A key's last use is written once a minute at most. */
  async writeUses(): Promise<void> {
    const due = [...this.used]
      .filter(({ lastUsedAt }) => Date.now() - (lastUsedAt?.getTime() ?? 0) > MINUTE)
      .map(({ id }) => id);
    this.used.clear();
    if (due.length > 0) await markKeysUsed(this.db, due);
  }
}

function principalOf({ id, name, prefix, scopes }: ApiKey): KeyPrincipal {
  return principalOfKey(`API key ${quote(name)} (${prefix})`, scopes, id);
}
