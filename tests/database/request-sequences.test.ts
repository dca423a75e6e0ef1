// People and roles are followed here by who they are, and never by their names, which change and pass to others.
import { expect, test } from "vitest";
import { currentConflicts } from "../../lib/analysis/conflicts/conflicts";
import { sweepRequests } from "../../lib/governance/requests/sweep";
import { approveRequest } from "../../lib/operations/requests/approve-request";
import { completeTask } from "../../lib/operations/requests/complete-task";
import { createRequest } from "../../lib/operations/requests/create-request";
import { denyRequest } from "../../lib/operations/requests/deny-request";
import { endRequest } from "../../lib/operations/requests/end-request";
import { HOURS, inHours, inProcessCompany } from "../support/company";
import { seeded } from "../support/random";

const SEEDS = Number(process.env.SEEDS ?? 4);
const STEPS = 70;
const USER_IDS = ["a", "b", "c", "d", "e", "f", "g"];
const ROLE_NAMES = ["p", "q", "r", "s"];

const office = inProcessCompany();
const { run } = office;

/** Any two of the roles exclude each other. */
async function newWorld(random, seed) {
  const people = USER_IDS.slice(0, 5).map((id) => ({ id }));
  for (const person of people) person.manager = random.pick(people);
  const roles = [["owner"], ["manager", "owner"], random.pick([[], ["owner", "owner"]])].map((approvals, index) => ({
    name: ROLE_NAMES[index],
    approvals,
    limit: random.pick([2, 8]),
    owners: random.shuffle(people).slice(0, 3),
  }));
  const writeRole = ({ name, approvals, limit, owners }) => [
    name,
    { owners: owners.map(({ id }) => id), requestable: { approvals, maxDuration: `PT${limit}H` } },
  ];
  await office.load({
    format: 1,
    attributes: { user: { manager: "string" } },
    users: people.map(({ id, manager }) => ({ id, attributes: { manager: manager.id } })),
    staticRoles: Object.fromEntries(roles.map(writeRole)),
    constraints: { apart: { roles: roles.map(({ name }) => name) } },
  });
  return { random, people, roles, requests: [], tasks: [1, 2, 3].map((number) => `T-${seed}-${number}`) };
}

const isOpen = ({ status }) => status === "pending" || status === "approved";
const withStatus = ({ requests, random }, wanted) => random.pick(requests.filter(({ status }) => status === wanted));
const closeAll = (requests) => requests.forEach((request) => (request.status = "closed"));
const unused = (names, taken) => names.filter((name) => !taken.includes(name));

/** Each stage needs someone of its own, who is not the requester and could decide it. */
function expectSoundApprovals({ person, role, approvers }) {
  const others = [...new Set(approvers)].filter((approver) => approver !== person && !approver.hasLeft);
  const fits = (approver, stage) => (stage === "owner" ? role.owners.includes(approver) : person.manager === approver);
  const covers = ([stage, ...later], left) =>
    !stage ||
    left.some(
      (one) =>
        fits(one, stage) &&
        covers(
          later,
          left.filter((other) => other !== one),
        ),
    );
  expect(covers(role.approvals, others), "the approvals are sound").toBe(true);
}

const MOVES = {
  async ask({ random, people, roles, requests, tasks }) {
    const request = { person: random.pick(people), role: random.pick(roles), hours: random.pick([1, 2, 2, 9]) };
    const { person, role, hours } = request;
    const task = random.maybe(0.4, () => random.pick(tasks));
    const from = random.maybe(0.2, () => inHours(3));
    const { id, status } = await run(createRequest, {
      user: person.id,
      role: role.name,
      duration: `PT${hours}H`,
      reason: "Work",
      task,
      from,
    });
    if (id) requests.push({ ...request, id, status, task, approvers: [] });
    if (status === "approved") expect(role.approvals).toEqual([]);
  },
  async approve(world) {
    const request = withStatus(world, "pending");
    if (!request) return;
    const { random, people } = world;
    const duration = random.maybe(0.3, () => random.pick(["PT1H", "PT30H"]));
    const trying = [request.person, ...random.shuffle(people).slice(0, 3)];
    const replies = await Promise.all(
      trying.map(({ id }) => run(approveRequest, { id: request.id, by: id, duration })),
    );
    request.approvers.push(...trying.filter((_, index) => replies[index].id));
    const lastOnes = replies.filter(({ status }) => status === "approved");
    if (lastOnes.length === 0) return;
    expect(lastOnes).toHaveLength(1);
    expectSoundApprovals(request);
    request.status = "approved";
    world.grants = (world.grants ?? 0) + 1;
  },
  async close(world) {
    const { random, people } = world;
    const request = withStatus(world, random.pick(["pending", "approved"]));
    const operation = random.pick([endRequest, endRequest, denyRequest]);
    if (request && (await run(operation, { id: request.id, by: random.pick(people).id })).id) closeAll([request]);
  },
  async complete({ random, requests, tasks }) {
    const task = random.pick(tasks);
    await run(completeTask, { task });
    closeAll(requests.filter((request) => request.task === task));
  },
  async renameUser({ random, people }) {
    const person = random.pick(people);
    const id = random.pick(
      unused(
        USER_IDS,
        people.map((other) => other.id),
      ),
    );
    await office.rename("user", [person.id], id);
    person.id = id;
  },
  async renameRole({ random, roles }) {
    const role = random.pick(roles);
    const [name] = unused(
      ROLE_NAMES,
      roles.map((other) => other.name),
    );
    await office.rename("role", ["static", role.name], name);
    role.name = name;
  },
  /** Someone new takes the id, and with it the leaver's place as a manager, since stored values stay. */
  async leave({ random, people, requests }) {
    const leaver = random.pick(people);
    const joiner = { id: leaver.id };
    await office.remove("user", [leaver.id]);
    await office.save("user", [joiner.id], {});
    leaver.hasLeft = true;
    people[people.indexOf(leaver)] = joiner;
    for (const person of people) if (person.manager === leaver) person.manager = joiner;
    closeAll(requests.filter(({ person }) => person === leaver));
  },
  async suspend({ random, people, requests }) {
    const person = random.pick(people);
    await office.merge({ users: [{ id: person.id, disabled: true }] });
    await sweepRequests(office.context.store);
    await office.merge({ users: [{ id: person.id, disabled: false }] });
    closeAll(requests.filter((request) => request.person === person));
  },
  async wait({ random }) {
    office.passHours(random.pick([1, 3]));
    await sweepRequests(office.context.store);
  },
};

const WEIGHTED = [...Object.keys(MOVES), ...Array(5).fill("ask"), ...Array(7).fill("approve"), "wait", "close"];

/** Every period that is stored is backed by a grant of its own that is still open, and is within that grant's limit. */
function expectOnlyBackedPeriods({ people, roles, requests }) {
  for (const person of people)
    for (const role of roles) {
      const grants = requests.filter((request) => request.person === person && request.role === role);
      const backing = grants.filter((request) => isOpen(request) && request.status === "approved");
      const periods = office.periodsOf(person.id, role.name);
      expect(periods.length).toBeLessThanOrEqual(backing.length);
      for (const { from, until } of periods) {
        const longest = Math.min(role.limit, Math.max(...backing.map(({ hours }) => hours)));
        expect(Date.parse(until) - Date.parse(from)).toBeLessThanOrEqual(longest * HOURS);
        expect(currentConflicts(office.engine(), Math.max(Date.parse(from), Date.now()))).toEqual([]);
      }
    }
}

test("nobody gets a role by their own approval, for longer than its limit, or against a constraint", async () => {
  let grants = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const world = await newWorld(seeded(seed), seed);
    for (let step = 0; step < STEPS; step++) {
      const move = world.random.pick(WEIGHTED);
      try {
        await MOVES[move](world);
        expectOnlyBackedPeriods(world);
      } catch (error) {
        error.message = `With seed ${seed}, at step ${step} (${move}): ${error.message}`;
        throw error;
      }
    }
    grants += world.grants ?? 0;
  }
  expect(grants).toBeGreaterThan(2 * SEEDS);
});
