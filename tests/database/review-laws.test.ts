import { expect, test } from "vitest";
import { completeReview } from "../../lib/operations/reviews/complete-review";
import { createReview } from "../../lib/operations/reviews/create-review";
import { decideItems } from "../../lib/operations/reviews/decide-items";
import { getReview } from "../../lib/operations/reviews/get-review";
import { listReviewItems } from "../../lib/operations/reviews/list-review-items";
import { documentOf } from "../../lib/policy/document/write";
import { inHours, inProcessCompany } from "../support/company";
import { engineOf } from "../support/policies";
import { seeded } from "../support/random";

const SEEDS = Number(process.env.SEEDS ?? 15);
const USERS = ["a", "b", "c", "d"];
const ROLES = ["p", "q", "r", "s", "t"];
/** Every period starts and ends at an even hour from now, so these meet each stretch of time. */
const HOURS_AHEAD = [1, 3, 5];

const office = inProcessCompany();
const { must } = office;

function randomPolicy({ some, chance, maybe, pick, times }) {
  const period = () =>
    pick([{}, {}, { until: inHours(2) }, { from: inHours(2), until: inHours(4) }, { until: inHours(-2) }]);
  const role = (index) => ({
    inherits: some(ROLES.slice(index + 1), 0.25),
    members: some(USERS, 0.35).map((user) => ({ user, ...period() })),
    rule: maybe(0.25, () => `user.level > ${pick([1, 2])}`),
    everyone: chance(0.05),
    delegable: true,
  });
  return {
    format: 1,
    attributes: { user: { level: "integer" } },
    users: USERS.map((id) => ({ id, attributes: { level: pick([1, 2, 3]) } })),
    staticRoles: Object.fromEntries(ROLES.map((name, index) => [name, role(index)])),
    delegations: times(3, () => ({
      role: pick(ROLES),
      by: pick(USERS),
      to: pick(USERS),
      until: inHours(pick([2, 6])),
    })),
  };
}

/** Each "user role" that an engine made afresh finds, now or later. */
function holdingsIn(document) {
  const engine = engineOf(JSON.parse(JSON.stringify(document)));
  const rolesAt = (entry, hours) => [...engine.holdings.of(entry, Date.parse(inHours(hours))).held.roles];
  const entries = [...engine.directory.users.values()];
  return new Set(
    entries.flatMap((entry) =>
      HOURS_AHEAD.flatMap((hours) => rolesAt(entry, hours).map(({ name }) => `${entry.user.id} ${name}`)),
    ),
  );
}

/** The policy with all that the items name taken out, and all that gives the roles which the review says it leaves out. */
function without(document, items, uncovered) {
  const bare = structuredClone(document);
  for (const { basis, role, user, lender } of items) {
    const stripped = bare.staticRoles[role];
    if (basis === "member") stripped.members = stripped.members.filter((member) => member.user !== user);
    if (basis === "rule" || basis === "everyone") Object.assign(stripped, { rule: undefined, everyone: false });
    bare.delegations = bare.delegations.filter(
      (loan) => !(loan.role === role && loan.by === lender && loan.to === user),
    );
  }
  for (const name of uncovered)
    Object.assign(bare.staticRoles[name], { members: [], rule: undefined, everyone: false });
  return { ...bare, delegations: bare.delegations.filter(({ role }) => !uncovered.includes(role)) };
}

async function changeMeanwhile({ pick }, step) {
  const { policy } = office.engine();
  const user = pick([...policy.user.keys()]);
  const role = pick([...policy.role.values()]).name;
  const key = ["static", role, user];
  await pick([
    () => office.rename("user", [user], `user-${step}`),
    () => office.rename("role", ["static", role], `role-${step}`),
    () => office.remove("membership", key),
    () => office.save("membership", key, {}),
    async () => void (await office.remove("membership", key), await office.save("membership", key, {})),
  ])();
}

test("the items account for every way of holding a role in scope, and each outcome is true", async () => {
  const seen = { revoked: 0, still_held: 0 };
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = seeded(seed);
    const document = randomPolicy(random);
    await office.load(document);
    const roles = random.shuffle(ROLES).slice(0, 1 + random.below(4));
    const terms = { roles, includeSeniors: random.chance(0.5), onSilence: random.pick(["keep", "revoke"]) };
    const { id } = await must(createReview, { name: "A review", reviewers: "administrators", ...terms });
    const { items } = await must(listReviewItems, { id });
    const { uncoveredSeniors } = await must(getReview, { id });

    const unaccounted = [...holdingsIn(without(document, items, uncoveredSeniors))].filter((held) =>
      roles.includes(held.split(" ")[1]),
    );
    expect([seed, unaccounted, terms.includeSeniors && uncoveredSeniors.length > 0]).toEqual([seed, [], false]);
    for (const { role, holders } of items.filter(({ user }) => user === null)) {
      const alone = {
        ...document,
        staticRoles: { [role]: { ...document.staticRoles[role], members: [], inherits: [] } },
        delegations: [],
      };
      expect(holders.map((user) => `${user} ${role}`)).toEqual([...holdingsIn(alone)]);
    }

    const revoking = random.some(items, 0.6).map((item) => item.id);
    if (revoking.length > 0) await must(decideItems, { id, items: revoking, decision: "revoke" });
    for (let step = 0; step < 3; step++) await changeMeanwhile(random, step);
    await must(completeReview, { id });
    const held = holdingsIn(documentOf(office.engine().policy));
    for (const { id: item, user, role, outcome } of (await must(listReviewItems, { id })).items) {
      const isRevoked = revoking.includes(item) || terms.onSilence === "revoke";
      const truth = user === null ? "follow_up" : held.has(`${user} ${role}`) ? "still_held" : "revoked";
      expect([seed, user, role, outcome]).toEqual([seed, user, role, isRevoked ? truth : "unreviewed"]);
      seen[outcome]++;
    }
  }
  expect([seen.revoked > SEEDS, seen.still_held > SEEDS / 2]).toEqual([true, true]);
});
