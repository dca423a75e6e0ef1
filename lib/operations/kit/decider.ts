import type { ServicePermission } from "../../auth/permissions";
import type { RecorderState } from "../../store/decision-recorder";

/** What the deciding process keeps in memory. */
export type Topic = "policy" | "keys" | "sessions" | "decisionLog";

/** The process that answers this server's decisions, as operations see it. They mostly run in another. */
export interface Decider {
  /** Resolves once it goes by what the database now holds. The revision is the latest that the caller knows. */
  catchUp(topic: Topic, revision: number): Promise<void>;
  /** Writes the decisions that it has queued, as far as it can, and tells how that went. */
  flushLog(): Promise<RecorderState>;
  /** The same without writing, so it never waits for the database. */
  logState(): Promise<RecorderState>;
}

/** What an operation with each permission may have changed. */
export const TOPIC_WRITTEN: Partial<Record<ServicePermission, Topic>> = {
  "policy.write": "policy",
  "drafts.write": "policy",
  "requests.act": "policy",
  "portal.write": "policy",
  "credentials.write": "keys",
  "sessions.write": "sessions",
  "decisions.configure": "decisionLog",
};

const nothingQueued = async (): Promise<RecorderState> => ({ isForcedOff: false, queued: 0, unreportedDrops: 0 });

/** For a command. Running servers hear of its changes through the database. */
export const NO_DECIDER: Decider = { async catchUp() {}, flushLog: nothingQueued, logState: nothingQueued };
