import type pg from "pg";
import { messageOf } from "../base/text/phrases";
import { Repeater } from "../jobs/repeater";
import { connect, dropAllConnections } from "./connect";
import { CHANNELS } from "./database";
import type { Store } from "./store";

export interface FollowerSettings {
  url: string;
  onLost(error: unknown): void;
  onBack(): void;
  /** Tried after each failure, to bring the database back. */
  revive?(): Promise<unknown>;
}

export const POLL_INTERVAL = 500;
const HEARTBEAT_INTERVAL = 1000;
/** Counted in beats, not in seconds, so that a pause of this process is not taken for the database's silence. */
const MOST_MISSED_BEATS = 10;

/** Keeps a store up with what other processes commit: by LISTEN, and by polling in case a notice is lost. */
export class Follower {
  private listener?: pg.Client;
  /** Why the last attempt failed, if it did. */
  private failure?: string;
  /** The policy in memory has all that was committed before this moment, by `performance.now`. */
  confirmedAt = performance.now();
  private readonly polling: Repeater;

  constructor(
    private readonly store: Store,
    private readonly settings: FollowerSettings,
  ) {
    this.polling = new Repeater(POLL_INTERVAL, () => this.sync());
  }

  get hasLostDatabase(): boolean {
    return this.failure !== undefined;
  }

  async stop(): Promise<void> {
    await this.polling.stop();
    await this.listener?.end();
  }

  private async sync(): Promise<void> {
    const { db, live } = this.store;
    const startedAt = performance.now();
    try {
      this.listener ??= await this.listen();
      await this.listener.query("SELECT 1");
      await live.catchUp(db);
      this.confirmedAt = startedAt;
      if (this.failure !== undefined) this.settings.onBack();
      this.failure = undefined;
    } catch (error) {
      if (this.failure !== messageOf(error)) this.settings.onLost(error);
      this.failure = messageOf(error);
      void this.listener?.end();
      this.listener = undefined;
      await this.settings.revive?.().catch(() => undefined);
    }
  }

  private async listen(): Promise<pg.Client> {
    const client = await connect(this.settings.url);
    this.listener = client;
    watchForSilence(client);
    client.on("notification", ({ channel, payload = "" }) => {
      if (channel === CHANNELS.session) this.store.sessions.forget(payload);
      else this.polling.wake();
    });
    for (const channel of Object.values(CHANNELS)) await client.query(`LISTEN ${channel}`);
    return client;
  }
}

/** Anything that arrives is a sign of life. A beat asks for one, in case the follower is itself stuck in a query. */
function watchForSilence(client: pg.Client): void {
  let missed = 0;
  const heartbeat = setInterval(() => {
    if (++missed === 2) client.query("SELECT 1").catch(() => undefined);
    if (missed > MOST_MISSED_BEATS) dropAllConnections();
  }, HEARTBEAT_INTERVAL);
  client.connection.stream.on("data", () => (missed = 0)).on("close", () => clearInterval(heartbeat));
}
