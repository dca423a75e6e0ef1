import { randomUUID } from "node:crypto";
import { PATIENT, type Database } from "./database";
import { appendAttempt, type Attempt } from "./webhook-attempts";
import { findWebhook, NOT_FAILING, type Webhook } from "./webhooks";

/** How long the other servers wait for one that has died while it delivered. */
export const LEASE_SECONDS = 5;

/** Those that have entries ahead of them, and that nobody is delivering or waiting to retry. */
export function readDueWebhooks(db: Database): Promise<Pick<Webhook, "id" | "version">[]> {
  return db.$queryRaw`
    SELECT id, version FROM "Webhook"
    WHERE NOT paused AND cursor < (SELECT max(sequence) FROM "LogEntry")
      AND ("nextAttemptAt" IS NULL OR "nextAttemptAt" <= timezone('UTC', now()))
      AND ("leaseUntil" IS NULL OR "leaseUntil" < now())`;
}

/**
 * One server's turn to deliver to one version of a webhook. It is a row and not a lock, so it holds no connection
 * while a receiver thinks, and works through a transaction pooler. Its times are the database's, which all servers share.
 */
export class WebhookLease {
  private readonly holder = randomUUID();
  private readonly id: string;
  private readonly version: number;

  constructor(
    private readonly db: Database,
    { id, version }: Pick<Webhook, "id" | "version">,
  ) {
    this.id = id;
    this.version = version;
  }

  /** Undefined if it is no longer due, or another server was quicker. */
  async take(): Promise<Webhook | undefined> {
    const taken = await this.db.$executeRaw`
      UPDATE "Webhook" SET "leaseHolder" = ${this.holder}, "leaseUntil" = now() + make_interval(secs => ${LEASE_SECONDS})
      WHERE id = ${this.id} AND version = ${this.version}
        AND ("nextAttemptAt" IS NULL OR "nextAttemptAt" <= timezone('UTC', now()))
        AND ("leaseUntil" IS NULL OR "leaseUntil" < now())`;
    return taken > 0 ? findWebhook(this.db, this.id) : undefined;
  }

  /** False if another server has taken over, or the webhook has been changed or deleted. */
  async renew(): Promise<boolean> {
    const renewed = await this.db.$executeRaw`
      UPDATE "Webhook" SET "leaseUntil" = now() + make_interval(secs => ${LEASE_SECONDS})
      WHERE id = ${this.id} AND version = ${this.version} AND "leaseHolder" = ${this.holder}`;
    return renewed > 0;
  }

  async release(): Promise<void> {
    await this.db.webhook.updateMany({ where: this.whileHeld(), data: { leaseHolder: null, leaseUntil: null } });
  }

  /** Past entries that this version of the webhook does not listen for. */
  async passOver(sequence: number): Promise<void> {
    const where = { ...this.whileHeld(), version: this.version };
    await this.db.webhook.updateMany({ where, data: { ...NOT_FAILING, cursor: sequence } });
  }

  async recordDelivery(sequence: number, attempt: Attempt): Promise<void> {
    await this.db.$transaction(async (transaction) => {
      await transaction.webhook.updateMany({
        where: { ...this.whileHeld(), cursor: { lt: sequence } },
        data: { ...NOT_FAILING, cursor: sequence, lastDeliveredAt: attempt.at },
      });
      await appendAttempt(transaction, this.id, attempt);
    }, PATIENT);
  }

  async recordFailure(attempt: Attempt, waitMilliseconds: number): Promise<void> {
    await this.db.$transaction(async (transaction) => {
      await transaction.$executeRaw`
        UPDATE "Webhook" SET failures = failures + 1, failure = ${attempt.outcome},
          "failingSince" = coalesce("failingSince", timezone('UTC', now())),
          "nextAttemptAt" = timezone('UTC', now()) + make_interval(secs => ${waitMilliseconds / 1000})
        WHERE id = ${this.id} AND version = ${this.version} AND "leaseHolder" = ${this.holder}`;
      await appendAttempt(transaction, this.id, attempt);
    }, PATIENT);
  }

  private whileHeld() {
    return { id: this.id, leaseHolder: this.holder };
  }
}
