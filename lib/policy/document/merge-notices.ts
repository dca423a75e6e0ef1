import { getOrCreate } from "../../base/collections";
import { someInWords } from "../../base/text/phrases";

const OPENINGS = {
  periods: "Keeps the stored periods where no dates are given",
  ends: "Keeps the stored start or end date where only the other is given",
  days: "Keeps the stored days where a schedule gives none",
  roles: "Keeps the stored roles that a constraint leaves out",
  types: "Changes an attribute's type",
};
type Topic = keyof typeof OPENINGS;

const MOST_NAMED = 5;

/** Where a merge does something other than its document would do alone. One sentence a topic, however many cases. */
export class MergeNotices {
  private readonly cases = new Map<Topic, { first: string[]; total: number }>();

  /** Only the first few cases are put into words. */
  add(topic: Topic, describe: () => string): void {
    const cases = getOrCreate(this.cases, topic, () => ({ first: [], total: 0 }));
    if (cases.first.length < MOST_NAMED) cases.first.push(describe());
    cases.total++;
  }

  inWords(): string[] {
    return [...this.cases].map(([topic, cases]) => `${OPENINGS[topic]}: ${someInWords(cases)}.`);
  }
}
