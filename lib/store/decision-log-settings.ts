import { invalidField } from "../base/refusal";
import type { Database, Transaction } from "./database";
import { actUnderLogLock, appendToLog, loggedChange, type Actor } from "./log";

export interface DecisionLogSettings {
  enabled: boolean;
  retentionDays: number;
}

const DEFAULTS = { enabled: true, retentionDays: 30, dropped: 0n };
const LONGEST_RETENTION = 3650;

/** With how many decisions all servers together could not record. */
export async function readDecisionLogSettings(db: Transaction): Promise<DecisionLogSettings & { dropped: number }> {
  const { enabled, retentionDays, dropped } = (await db.decisionLogSettings.findFirst()) ?? DEFAULTS;
  return { enabled, retentionDays, dropped: Number(dropped) };
}

export async function saveDecisionLogSettings(db: Database, actor: Actor, settings: DecisionLogSettings) {
  const days = settings.retentionDays;
  if (!Number.isInteger(days) || days < 1 || days > LONGEST_RETENTION)
    throw invalidField("retentionDays", `Give a whole number of days, from 1 to ${LONGEST_RETENTION}.`);
  await actUnderLogLock(db, actor, async (transaction) => {
    const { enabled, retentionDays } = await readDecisionLogSettings(transaction);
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
}

export async function countDroppedDecisions(db: Transaction, dropped: number): Promise<void> {
  await db.decisionLogSettings.upsert({
    where: { id: 1 },
    create: { ...DEFAULTS, id: 1, dropped },
    update: { dropped: { increment: dropped } },
  });
}
