// Anyone can be refused as often as they like, and the log can never be trimmed. So in a day only the first refusals
// get an entry each. The rest are counted, and the count is logged as it passes each power of ten, and at the end.
import { count } from "../base/text/phrases";
import { DAY, formatInstant } from "../rules/instant";
import type { Database } from "../store/database";
import { withLogLock } from "../store/locks";
import { appendToLog, type NewEntry } from "../store/log";
import { countAttempt, readAttempts, removeLapsedAttempts, takeLapsedTally, TALLY_KEY } from "../store/sign-ins";
import { digestOf } from "./digest";

export const MOST_ENTRIES_A_DAY = { person: 10, method: 100 };

export interface RefusedSignIn {
  /** Each has an allowance of its own, so that a flood of one cannot hide the other. */
  method: "password" | "single sign-on";
  /** The account or the identity that was tried. */
  person: string;
  /** Whom the entry is from. */
  label: string;
  note: string;
  address: string;
}

const inADay = () => new Date(Date.now() + DAY);
const isPowerOfTen = (amount: number) => /^10+$/.test(String(amount));

async function append(db: Database, entry: NewEntry): Promise<void> {
  await withLogLock(db, (transaction) => appendToLog(transaction, entry));
}

const logTally = (db: Database, note: string) =>
  append(db, { actor: { label: "sign-in page" }, action: "sign-in.refusals", note });

const tallyInWords = (refusals: number) =>
  `${count(refusals, "sign-in was", "sign-ins were")} refused without an entry`;

/** Logs the total of a day that is over. Every sign-in calls it, so an auditor's own brings the log up to date. */
export async function logLapsedTally(db: Database): Promise<void> {
  const tally = await takeLapsedTally(db);
  if (!tally) return;
  await logTally(db, `${tallyInWords(tally.attempts)} in the 24 hours to ${formatInstant(tally.resetsAt.getTime())}.`);
}

/** For a refusal that gets no entry. */
export async function countRefusal(db: Database, address: string): Promise<void> {
  await logLapsedTally(db);
  const refusals = await countAttempt(db, TALLY_KEY, inADay());
  if (!isPowerOfTen(refusals)) return;
  await logTally(db, `So far, ${tallyInWords(refusals)} within 24 hours. The latest came from ${address}.`);
}

export async function logRefusal(db: Database, { method, person, label, note, address }: RefusedSignIn): Promise<void> {
  const methodKey = `refusals by ${method}`;
  await removeLapsedAttempts(db);
  // Read first, so that people get a row only while there are entries left to give.
  const earlier = (await readAttempts(db, [methodKey])).get(methodKey) ?? 0;
  if (earlier >= MOST_ENTRIES_A_DAY.method) return countRefusal(db, address);
  const ofPerson = await countAttempt(db, `refusals of ${digestOf(person)}`, inADay());
  if (ofPerson > MOST_ENTRIES_A_DAY.person) return countRefusal(db, address);
  const ofMethod = await countAttempt(db, methodKey, inADay());
  if (ofMethod > MOST_ENTRIES_A_DAY.method) return countRefusal(db, address);

  const sentences = [note];
  if (ofPerson === MOST_ENTRIES_A_DAY.person)
    sentences.push("For up to 24 hours, further refusals of this person are only counted.");
  if (ofMethod === MOST_ENTRIES_A_DAY.method)
    sentences.push(`For up to 24 hours, all further refusals by ${method} are only counted.`);
  await append(db, { actor: { label }, action: "sign-in.refused", note: sentences.join(" ") });
}
