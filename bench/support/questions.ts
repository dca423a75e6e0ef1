import type { AccessRequest } from "../../lib/engine/request";
import { HOUR } from "../../lib/rules/instant";
import { DAY_SHIFT, NEEDS, seeded, WARDS, withJuniors, type Organisation, type Person } from "./organisation";

export interface Question {
  person: Person;
  type: string;
  operation: string;
  object: { id: string; ward: string; sensitivity: number };
  network: string;
  at: number;
  isDayShift: boolean;
  /** Worked out from the description, by no contender. */
  answer: boolean;
}

const MIDNIGHT = Date.UTC(2026, 2, 2);

/** Random people ask, each time about another object. Two in three ask for something that one of their roles lists. */
export function questionsFor({ people, jobs, isLayered }: Organisation, count: number): Question[] {
  const below = seeded(count);
  const pick = <Item>(items: Item[]) => items[below(items.length)]!;
  return Array.from({ length: count }, (_, index) => {
    const person = pick(people);
    const held = withJuniors(person.held);
    const { type, operation } = pick(below(3) === 0 ? jobs : held);
    const object = { id: `o${index}`, ward: pick([person.ward, ...WARDS]), sensitivity: 1 + below(3) };
    const [network, hour] = [pick(["internal", "internal", "public"]), below(24)];
    const isDayShift = hour >= DAY_SHIFT.from && hour < DAY_SHIFT.until;
    const meetsConditions =
      (isDayShift || !NEEDS.dayShift.includes(operation)) &&
      (network === "internal" || !NEEDS.onSite.includes(operation)) &&
      (object.ward === person.ward || !NEEDS.sameWard.includes(operation)) &&
      (object.sensitivity <= person.clearance || !NEEDS.cleared.includes(operation));
    const isListed = held.some((job) => job.type === type && job.operation === operation);
    const answer = isListed && (meetsConditions || !isLayered);
    return { person, type, operation, object, network, at: MIDNIGHT + hour * HOUR, isDayShift, answer };
  });
}

export function requestOf({ person, type, operation, object, network }: Question, isLayered: boolean): AccessRequest {
  const [subject, action] = [{ type: "user", id: person.id }, { name: operation }];
  const { id, ...properties } = object;
  return isLayered
    ? { subject, action, resource: { type, id, properties }, context: { network } }
    : { subject, action, resource: { type, id } };
}

/** A server decides by its own clock, so only these have an answer that is known ahead. */
export const isTimeless = ({ operation }: Question) => !NEEDS.dayShift.includes(operation);
