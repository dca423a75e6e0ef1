import { expect, test } from "vitest";
import { applyRewrite, minedPolicy } from "../../lib/analysis/mining/apply";
import { arrangeInSteps, lossOf } from "../../lib/analysis/mining/arrange";
import { findSmallestCoverInSteps } from "../../lib/analysis/mining/cover/cover";
import { Budget } from "../../lib/analysis/mining/cover/effort";
import { settlePartsInSteps } from "../../lib/analysis/mining/cover/exact";
import { groupsByLine } from "../../lib/analysis/mining/cover/greedy";
import { matrixOf } from "../../lib/analysis/mining/cover/matrix";
import { minePairsInSteps, minePolicyInSteps } from "../../lib/analysis/mining/mine";
import { rewriteFor } from "../../lib/analysis/mining/rewrite";
import { finish } from "../../lib/base/work";
import { Engine } from "../../lib/engine/engine";
import { emptyPolicy, findRole, rolesOf } from "../../lib/policy/model";
import { affectedBy, grantedBy, linesOf } from "../support/mining";
import { engineOf } from "../support/policies";
import { forSeeds } from "../support/random";
import { randomDocument, randomInstant, randomRequest } from "../support/random-policy";

const upTo = (length) => [...Array(length).keys()];
const randomRows = ({ times, some }, height, width, density) => times(height, () => some(upTo(width), density));

function randomPairs(random, most = 14) {
  const rows = randomRows(random, 1 + random.below(most), 1 + random.below(most), random.pick([0.1, 0.3, 0.5, 0.8]));
  return rows.flatMap((row, user) =>
    row.map((column) => ({ user: `u${user}`, type: `t${column >> 1}`, operation: column % 2 ? "read" : "write" })),
  );
}

/** Tries every set of columns as a role, for each cell in turn. */
function fewestByBruteForce(rows, width) {
  const masks = rows.map((row) => row.reduce((mask, column) => mask | (1 << column), 0));
  const closed = (role) => masks.filter((mask) => (mask & role) === role).reduce((all, mask) => all & mask, -1);
  const roles = upTo(2 ** width).filter((role) => closed(role) === role);
  function suffice(count, left) {
    const row = left.findIndex(Boolean);
    if (row < 0 || count === 0) return row < 0;
    const after = (role) => left.map((rest, other) => ((masks[other] & role) === role ? rest & ~role : rest));
    const fits = (role) => role & left[row] & -left[row] && (masks[row] & role) === role;
    return roles.some((role) => fits(role) && suffice(count - 1, after(role)));
  }
  return upTo(width + 1).find((count) => suffice(count, masks));
}

test("mined roles give exactly the pairs, in whatever order those come", () => {
  forSeeds(120, (random) => {
    const pairs = randomPairs(random);
    const mining = finish(minePairsInSteps(pairs));
    expect(grantedBy(minedPolicy(emptyPolicy(), mining))).toEqual(linesOf(pairs));
    expect(mining.lowerBound).toBeLessThanOrEqual(mining.proposals.length);
    expect(finish(minePairsInSteps(random.shuffle([...pairs, ...random.some(pairs, 0.2)])))).toEqual(mining);
  });
});

test("on small matrices, the count and its bound are both the true minimum", () => {
  forSeeds(300, (random) => {
    const rows = randomRows(random, 8, 7, random.pick([0.4, 0.6, 0.75]));
    const { blocks, lowerBound } = finish(findSmallestCoverInSteps(rows, 7));
    const fewest = fewestByBruteForce(rows, 7);
    expect([blocks.length, lowerBound]).toEqual([fewest, fewest]);
  });
});

test("the exhaustive search finds the minimum from a poor start, and claims no proof when it is cut short", () => {
  let improved = 0;
  forSeeds(100, (random) => {
    const rows = randomRows(random, 7, 6, 0.65);
    const matrix = matrixOf(rows, 6);
    const start = groupsByLine(matrix[0], [...matrix[0].lineOf.keys()]);
    const fewest = fewestByBruteForce(rows, 6);
    const { groups, lowerBound } = finish(settlePartsInSteps(matrix, start, [], new Budget(Infinity)));
    expect([groups.length, lowerBound]).toEqual([fewest, fewest]);
    const hurried = finish(settlePartsInSteps(matrix, start, [], new Budget(random.below(12_000))));
    expect(hurried.lowerBound).toBeLessThanOrEqual(fewest);
    expect(hurried.groups.flat()).toHaveLength(rows.flat().length);
    if (fewest < start.length) improved++;
  });
  expect(improved).toBeGreaterThan(50);
});

test("hidden roles that overlap are found again", () => {
  forSeeds(5, ({ times, below, pick }) => {
    const hidden = times(30, () => times(4 + below(10), () => below(100)));
    const rows = times(150, () => [...new Set(times(3 + below(4), () => pick(hidden)).flat())].sort((a, b) => a - b));
    const { blocks } = finish(findSmallestCoverInSteps(rows, 100));
    const given = (row) => new Set(blocks.flatMap((block) => (block.rows.includes(row) ? block.columns : [])));
    expect(upTo(150).map(given)).toEqual(rows.map((row) => new Set(row)));
    expect(blocks.length).toBeLessThanOrEqual(30);
  });
});

test("dropping proposals takes away just what is foretold, and gives nothing", () => {
  forSeeds(100, (random) => {
    const pairs = randomPairs(random, 10);
    const mining = finish(minePairsInSteps(pairs));
    const { users, permissions, proposals } = mining;
    const kept = random.some(proposals, 0.6);
    const policy = applyRewrite(emptyPolicy(), rewriteFor(mining, finish(arrangeInSteps(kept, permissions.length))));
    const lost = lossOf(mining, (index) => kept.includes(proposals[index])).flatMap((loss) =>
      loss.permissions.map((permission) => ({ user: users[loss.user], ...permissions[permission] })),
    );
    expect([...grantedBy(policy), ...linesOf(lost)].sort()).toEqual(linesOf(pairs));
  });
});

test("rules that are found pick nobody who should not have the role", () => {
  let [rules, nearMisses] = [0, 0];
  forSeeds(60, ({ times, pick, below, chance, some, maybe }) => {
    const users = times(30, (index) => ({
      id: `u${index}`,
      attributes: JSON.parse(
        JSON.stringify({
          team: maybe(0.9, () => pick(["red", 'a "b"\\', "간호\n사"])),
          level: below(4) - 1,
          tags: some(["x", "y"], 0.5),
          remote: chance(0.5),
        }),
      ),
    }));
    const tests = [
      ({ team }) => team === "red",
      ({ team, remote }) => team === 'a "b"\\' && !remote,
      ({ team, tags }) => team === "간호\n사" && tags.includes("x"),
      ({ level }) => level >= 0,
    ];
    const pairs = users.flatMap(({ id, attributes }) =>
      tests.flatMap((holds, type) =>
        holds(attributes) !== chance(0.02) && id !== "u0" ? { user: id, type: `t${type}`, operation: "use" } : [],
      ),
    );
    const user = { team: "string", level: "integer", tags: "list", remote: "boolean" };
    const { policy } = engineOf({ format: 1, attributes: { user }, users });
    const mining = finish(minePairsInSteps(pairs, policy));
    expect(grantedBy(minedPolicy(policy, mining))).toEqual(linesOf(pairs));
    rules += mining.proposals.filter(({ rule }) => rule).length;
    nearMisses += mining.proposals.filter(({ nearMiss }) => nearMiss).length;
  });
  expect(Math.min(rules, nearMisses)).toBeGreaterThan(40);
});

test("mining a policy changes no decision, shows no impact, and never needs more roles", () => {
  let saved = 0;
  forSeeds(300, (random) => {
    const document = randomDocument(random, { narrowing: random.chance(0.5), constraints: random.chance(0.5) });
    // Loosened, since otherwise nearly every role would be left alone.
    if (random.chance(0.7)) {
      delete document.delegations;
      for (const role of Object.values(document.staticRoles)) {
        delete role.delegable;
        if (random.chance(0.8)) role.members = role.members?.map((member) => member.user ?? member);
      }
    }
    const before = engineOf(document);
    const mining = finish(minePolicyInSteps(before));
    const policy = minedPolicy(before.policy, mining);
    const after = new Engine(policy, before.clock);
    expect(affectedBy(before, policy, randomInstant(random))).toEqual([]);
    for (let round = 0; round < 20; round++) {
      const [{ request }, at] = [randomRequest(random, { valid: true }), randomInstant(random)];
      expect(after.decide(request, { at })).toEqual(before.decide(request, { at }));
    }
    for (const { name } of mining.untouched)
      expect(findRole(policy, "static", name)).toEqual(findRole(before.policy, "static", name));
    const fewer = rolesOf(before.policy, "static").length - rolesOf(policy, "static").length;
    expect(fewer).toBeGreaterThanOrEqual(0);
    saved += fewer;
  });
  expect(saved).toBeGreaterThan(100);
});
