import { addTo, groupBy } from "../../lib/base/collections";
import { DAY_SHIFT, NEEDS, type Job, type Organisation } from "./organisation";

const clockTime = (hour: number) => `${String(hour).padStart(2, "0")}:00`;

/** The organisation as an FA-RBAC policy document. */
export function documentFor({ people, jobs, exclusivePairs, isLayered }: Organisation) {
  const members = new Map<Job, string[]>();
  for (const { id, assigned } of people) for (const job of assigned) addTo(members, job, id);
  const types = [...groupBy(jobs, ({ type }) => type)];
  const roleOf = (job: Job) => ({
    permissions: { [job.type]: [job.operation] },
    inherits: job.juniors.map(({ name }) => name),
    members: members.get(job) ?? [],
    rule: job.department && `user.department == "${job.department}"`,
  });
  const plain = {
    format: 1,
    objectTypes: Object.fromEntries(
      types.map(([type, ofType]) => [type, { operations: [...new Set(ofType.map(({ operation }) => operation))] }]),
    ),
    users: people.map(({ id }) => ({ id })),
    staticRoles: Object.fromEntries(jobs.map((job) => [job.name, roleOf(job)])),
  };
  if (!isLayered) return plain;

  const guarding = (operations: string[]) => ({
    everyone: true,
    permissions: Object.fromEntries(types.map(([type]) => [type, operations])),
  });
  const windows = [{ from: clockTime(DAY_SHIFT.from), until: clockTime(DAY_SHIFT.until) }];
  return {
    ...plain,
    attributes: {
      user: { department: "string", ward: "string", clearance: "integer" },
      object: { ward: "string", sensitivity: "integer" },
      context: { network: "string" },
    },
    users: people.map(({ id, department, ward, clearance }) => ({ id, attributes: { department, ward, clearance } })),
    dynamicRoles: {
      "day-shift": { ...guarding(NEEDS.dayShift), schedule: { windows } },
      "on-site": { ...guarding(NEEDS.onSite), rule: 'context.network == "internal"' },
    },
    objectRoles: {
      "same-ward": { ...guarding(NEEDS.sameWard), rule: "object.ward == user.ward" },
      cleared: { ...guarding(NEEDS.cleared), rule: "object.sensitivity <= user.clearance" },
    },
    constraints: Object.fromEntries(
      exclusivePairs.map((pair) => [`not-both-${pair[0].name}`, { roles: pair.map(({ name }) => name) }]),
    ),
  };
}
