import { reach } from "../../lib/base/collections";

// One description, from which each contender's policy is generated.

export interface Job {
  name: string;
  type: string;
  operation: string;
  juniors: Job[];
  /** Held by everyone in this department, with no assignment. */
  department?: string;
}

export interface Person {
  id: string;
  department: string;
  ward: string;
  clearance: number;
  assigned: Job[];
  /** With those held by department, and without those that a conflict suspends. */
  held: Job[];
}

export interface Organisation {
  /** Whether the conditions below apply. */
  isLayered: boolean;
  people: Person[];
  jobs: Job[];
  exclusivePairs: [Job, Job][];
}

export const DAY_SHIFT = { from: 7, until: 19 };

/** The operations that need each condition. No operation needs two of one layer. */
export const NEEDS = {
  dayShift: ["write", "file"],
  onSite: ["prescribe", "approve", "audit"],
  sameWard: ["write", "prescribe"],
  cleared: ["read", "audit"],
};

export const WARDS = ["north", "south", "east"];

/** Gives whole numbers below a limit, the same ones on every run. */
export function seeded(seed: number): (limit: number) => number {
  return (limit) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
}

export const withJuniors = (jobs: Job[]) => [...reach(jobs, ({ juniors }) => juniors)];

/** The shape of Casbin's RBAC benchmarks: ten users to a role, and ten roles to a resource. */
export function plainOrganisation(users: number): Organisation {
  const jobs = Array.from({ length: users / 10 }, (_, index): Job => {
    return { name: `group${index}`, type: `data${Math.floor(index / 10)}`, operation: "read", juniors: [] };
  });
  const people = Array.from({ length: users }, (_, index): Person => {
    const assigned = [jobs[Math.floor(index / 10)]!];
    return { id: `user${index}`, department: "", ward: "", clearance: 0, assigned, held: assigned };
  });
  return { isLayered: false, people, jobs, exclusivePairs: [] };
}

function jobsOf(department: string): Job[] {
  const job = (title: string, operation: string, ...juniors: Job[]): Job => {
    return { name: `${title}-${department}`, type: `record-${department}`, operation, juniors };
  };
  const staff = { ...job("staff", "read"), department };
  const [clerk, nurse] = [job("clerk", "file", staff), job("nurse", "write", staff)];
  const [senior, doctor] = [job("senior-nurse", "plan", nurse), job("doctor", "prescribe", nurse)];
  const head = job("head", "discharge", doctor, senior, clerk);
  const others = [job("auditor", "audit"), job("trainee", "observe", staff)];
  return [
    staff,
    job("buyer", "order", staff),
    job("approver", "approve", staff),
    clerk,
    nurse,
    senior,
    doctor,
    head,
    ...others,
  ];
}

/** Departments of a hundred people and ten roles. One person in five has a second role, half of them elsewhere. */
export function layeredOrganisation(users: number): Organisation {
  const below = seeded(users);
  const departments = Array.from({ length: users / 100 }, (_, index) => jobsOf(`d${index}`));
  const people = Array.from({ length: users }, (_, index): Person => {
    const own = departments[index % departments.length]!;
    const [staff, buyer, approver] = own as [Job, Job, Job];
    const second = [own, departments[below(departments.length)]!][below(10)];
    const assigned = [...new Set([own, ...(second ? [second] : [])].map((jobs) => jobs[1 + below(9)]!))];
    const isInConflict = assigned.includes(buyer) && assigned.includes(approver);
    return {
      id: `user${index}`,
      department: staff.department!,
      ward: WARDS[below(WARDS.length)]!,
      clearance: 1 + below(3),
      assigned,
      held: isInConflict ? [staff] : [staff, ...assigned],
    };
  });
  const exclusivePairs = departments.map(([, buyer, approver]): [Job, Job] => [buyer!, approver!]);
  return { isLayered: true, people, jobs: departments.flat(), exclusivePairs };
}
