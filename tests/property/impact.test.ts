import { expect, test } from "vitest";
import { essentialWays, signatureOf, waysTo } from "../../lib/analysis/access/ways";
import { allRowsOf, findImpactInSteps, rowsOf } from "../../lib/analysis/impact/impact";
import { finish } from "../../lib/base/work";
import { diffPolicies } from "../../lib/policy/changes";
import { ask, engineOf } from "../support/policies";
import { forSeeds } from "../support/random";
import { allSessions, randomlyChanged } from "../support/random-change";
import { PERMISSIONS, randomDocument, randomInstant, randomRequest, USERS } from "../support/random-policy";

const keyOf = ({ user, type, operation }) => `${user} ${type} ${operation}`;
const PAIRS = USERS.flatMap((user) => PERMISSIONS.map((permission) => ({ user, ...permission })));

function scenario(random, options) {
  const before = engineOf(randomDocument(random, options));
  const after = randomlyChanged(random, before, engineOf(randomDocument(random, options)));
  const at = randomInstant(random);
  const impact = finish(findImpactInSteps(before, after, diffPolicies(before.policy, after.policy), at));
  return { before, after, at, impact, effects: new Map([...rowsOf(impact)].map((row) => [keyOf(row), row.effect])) };
}

test("in the static layer, the preview equals a comparison of every session", () => {
  const seen = { gained: 0, lost: 0, changed: 0 };
  forSeeds(400, (random) => {
    const { before, after, at, impact, effects } = scenario(random, { narrowing: false });
    const sessions = allSessions(before);
    const present = [...allRowsOf(impact)].filter(({ from }) => !from);
    const inSessionsOnly = new Set(present.filter(({ sessionsOnly }) => sessionsOnly).map(keyOf));
    for (const pair of PAIRS) {
      const request = ask(pair.user, pair.operation, pair.type);
      const [was, is] = [before, after].map((engine) => {
        const bySession = sessions.map((activeRoles) => engine.allows(request, { at, activeRoles }));
        return { bySession, ever: bySession.includes(true), implicitly: engine.allows(request, { at }) };
      });
      const expected =
        was.ever !== is.ever ? (is.ever ? "gained" : "lost") : was.implicitly !== is.implicitly ? "changed" : undefined;
      expect(effects.get(keyOf(pair)), keyOf(pair)).toBe(expected);
      const sessionsDiffer = String(was.bySession) !== String(is.bySession);
      expect(inSessionsOnly.has(keyOf(pair)), keyOf(pair)).toBe(!expected && sessionsDiffer);
    }
    for (const effect of Object.keys(seen)) {
      const rows = present.filter((row) => row.effect === effect);
      expect(impact.totals[effect]).toEqual({
        permissions: rows.length,
        users: new Set(rows.map(({ user }) => user)).size,
      });
      seen[effect] += rows.length;
    }
  });
  for (const times of Object.values(seen)) expect(times).toBeGreaterThan(15);
});

test("with all three layers, it misses no changed decision, and what it calls gained or lost was never allowed on the other side", () => {
  let differing = 0;
  forSeeds(500, (random) => {
    const { before, after, at, effects } = scenario(random);
    for (const { request } of random.times(40, () => randomRequest(random, { valid: true }))) {
      const effect = effects.get(
        keyOf({
          user: request.subject.id.normalize("NFC"),
          type: request.resource.type,
          operation: request.action.name,
        }),
      );
      const [was, is] = [before, after].map((engine) => [
        engine.allows(request, { at }),
        allSessions(engine).some((activeRoles) => engine.allows(request, { at, activeRoles })),
      ]);
      if (String(was) !== String(is)) {
        differing++;
        expect(effect, JSON.stringify(request)).toBeDefined();
      }
      if (effect === "gained") expect(was).toEqual([false, false]);
      if (effect === "lost") expect(is).toEqual([false, false]);
    }
  });
  expect(differing).toBeGreaterThan(300);
});

test("its short cuts give the same as comparing each user's ways to each permission", () => {
  forSeeds(600, (random) => {
    const { before, after, at, effects } = scenario(random);
    const objectsChanged = diffPolicies(before.policy, after.policy).some(({ kind }) => kind === "object");
    for (const pair of PAIRS) {
      const [was, is] = [before, after].map((engine) =>
        signatureOf(
          essentialWays(
            waysTo(
              engine,
              engine.directory.findUser(pair.user),
              engine.graph.findPermission(pair.type, pair.operation),
              at,
            ),
          ),
        ),
      );
      if (was !== is || !objectsChanged)
        expect(effects.get(keyOf(pair)), keyOf(pair)).toBe(
          was === is ? undefined : !was ? "gained" : !is ? "lost" : "changed",
        );
    }
  });
});
