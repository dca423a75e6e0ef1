import { expect, test } from "vitest";
import { applyAndFindConflictsInSteps } from "../../lib/analysis/conflicts/arising";
import { conflictsCausedBy, currentConflicts, findNewConflictsInSteps } from "../../lib/analysis/conflicts/conflicts";
import { finish } from "../../lib/base/work";
import { diffPolicies } from "../../lib/policy/changes";
import { policyFromData } from "../../lib/policy/document/read";
import { engineOf } from "../support/policies";
import { forSeeds } from "../support/random";
import { randomlyChanged } from "../support/random-change";
import { EDGES, randomDocument, USERS } from "../support/random-policy";
import { constraintsOf, isBroken, rootsOf, withJuniors } from "../support/reference";

test("an assignment is refused exactly when it adds a role to someone's conflict, now or later", () => {
  const now = Date.parse(EDGES[0]) - 1000;
  let refused = 0;
  forSeeds(600, (random) => {
    const before = randomDocument(random);
    const after = structuredClone(before);
    const [from, until] = random.pick([[], [EDGES[1]], [EDGES[0], EDGES[2]]]);
    random.pick(Object.values(after.staticRoles)).members.push({ user: random.pick(USERS), from, until });

    const rolesOf = (document, user, at) => withJuniors(document.staticRoles, rootsOf(document, user, at));
    const worsens = (user, at) => {
      const [was, is] = [rolesOf(before, user, at), rolesOf(after, user, at)];
      return constraintsOf(after, "assignment").some(
        (constraint) =>
          isBroken(constraint, is) && constraint.roles.some((role) => is.includes(role) && !was.includes(role)),
      );
    };
    const expected = after.users
      .filter((user) => [now, ...EDGES.map(Date.parse)].some((at) => worsens(user, at)))
      .map(({ id }) => id);

    const engine = engineOf(before);
    const conflicts = conflictsCausedBy(engine, diffPolicies(engine.policy, policyFromData(after)), now);
    expect(new Set(conflicts.map(({ user }) => user))).toEqual(new Set(expected));
    expect(engine.policy).toEqual(policyFromData(before));
    refused += Math.sign(expected.length);
  });
  expect(refused).toBeGreaterThan(30);
});

test("the conflicts that a revision is said to cause are those that a look at everyone finds to be new", () => {
  const at = Date.parse(EDGES[1]);
  let causing = 0;
  forSeeds(300, (random) => {
    const before = engineOf(randomDocument(random));
    const after = randomlyChanged(random, before, engineOf(randomDocument(random)));
    const expected = finish(findNewConflictsInSteps(before, currentConflicts(after, at), at));

    const changes = diffPolicies(before.policy, after.policy);
    expect(finish(applyAndFindConflictsInSteps(before, { changes }, at))).toEqual(expected);
    causing += Math.sign(expected.length);
  });
  expect(causing).toBeGreaterThan(5);
});
