import type pg from "pg";
import { HOUR } from "../rules/instant";
import { connect } from "./connect";
import { CHANNELS } from "./database";
import type { Store } from "./store";

export interface FollowerSettings {
  url: string;
  /** How long to go on deciding without the database, in milliseconds. */
  maxStaleness: number;
  /** Whatever else must be as fresh as the policy. */
  alsoRefresh(): Promise<void>;
  onLost(error: unknown): void;
  onBack(): void;
  /** Tried after each failure, to bring the database back. */
  revive?(): Promise<unknown>;
}

const POLL_INTERVAL = 500;
const QUERY_TIMEOUT = 10_000;

/** Keeps a store up with what other processes commit: by LISTEN, and by polling in case a notice is lost. */
export class Follower {
  private listener?: pg.Client;
  private lostAt?: number;
  private cleanedAt = 0;
  private isStopped = false;
  private isWanted = false;
  private wake = () => {};
  private readonly running: Promise<void>;

  constructor(
    private readonly store: Store,
    private readonly settings: FollowerSettings,
  ) {
    this.running = this.run();
  }

  /** False once the policy in memory may be too old to trust. */
  get canDecide(): boolean {
    return this.lostAt === undefined || Date.now() - this.lostAt < this.settings.maxStaleness;
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.wake();
    await this.running;
    await this.listener?.end();
    await this.store.sessions.writeUses().catch(this.settings.onLost);
  }

  private async run(): Promise<void> {
    while (!this.isStopped) {
      this.isWanted = false;
      await this.sync();
      if (this.isWanted || this.isStopped) continue;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, POLL_INTERVAL);
        this.wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  }

  private async sync(): Promise<void> {
    const { db, live, sessions } = this.store;
    const startedAt = Date.now();
    try {
      this.listener ??= await this.listen();
      await this.listener.query("SELECT 1");
      await live.catchUp(db);
      await this.settings.alsoRefresh();
      if (this.lostAt !== undefined) this.settings.onBack();
      this.lostAt = undefined;
      await sessions.writeUses();
      if (startedAt - this.cleanedAt > HOUR) {
        this.cleanedAt = startedAt;
        await sessions.deleteLongExpired();
      }
    } catch (error) {
      if (this.lostAt === undefined) this.settings.onLost(error);
      this.lostAt ??= startedAt;
      void this.listener?.end();
      this.listener = undefined;
      await this.settings.revive?.().catch(() => undefined);
    }
  }

  private async listen(): Promise<pg.Client> {
    const client = await connect(this.settings.url, { query_timeout: QUERY_TIMEOUT });
    this.listener = client;
    client.on("notification", ({ channel, payload = "" }) => {
      if (channel === CHANNELS.session) return this.store.sessions.forget(payload);
      this.isWanted = true;
      this.wake();
    });
    for (const channel of Object.values(CHANNELS)) await client.query(`LISTEN ${channel}`);
    return client;
  }
}
