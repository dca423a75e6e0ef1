import { createMongoAbility, subject } from "@casl/ability";
import { NEEDS, withJuniors, type Person } from "../support/organisation";
import { asSent, type Contender } from "./contender";

function conditionsFor({ ward, clearance }: Person, operation: string) {
  const conditions = {
    ...(NEEDS.dayShift.includes(operation) && { isDayShift: true }),
    ...(NEEDS.onSite.includes(operation) && { network: "internal" }),
    ...(NEEDS.sameWard.includes(operation) && { ward }),
    ...(NEEDS.cleared.includes(operation) && { sensitivity: { $lte: clearance } }),
  };
  return Object.keys(conditions).length > 0 ? conditions : undefined;
}

/** Every user has an ability built ahead, with their roles and attributes already worked in. */
export const casl: Contender = async ({ people, isLayered }, questions) => {
  const abilityOf = (person: Person) =>
    createMongoAbility(
      withJuniors(person.held).map(({ type, operation }) => ({
        action: operation,
        subject: type,
        conditions: isLayered ? conditionsFor(person, operation) : undefined,
      })),
    );
  const abilities = new Map(people.map((person) => [asSent(person.id), abilityOf(person)]));
  const requests = asSent(
    questions.map(({ person, type, operation, object, network, isDayShift }) => {
      return { user: person.id, operation, type, facts: isLayered ? { ...object, network, isDayShift } : undefined };
    }),
  ).map(({ user, operation, type, facts }) => ({ user, operation, about: facts ? subject(type, facts) : type }));
  return (index) => {
    const { user, operation, about } = requests[index]!;
    return abilities.get(user)!.can(operation, about);
  };
};
