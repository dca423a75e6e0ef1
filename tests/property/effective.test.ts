import { expect, test } from "vitest";
import { accessInWords, accessOf, permissionsInReach, reachesPermission } from "../../lib/analysis/access/effective";
import { engineOf, MONDAY, SMALL_HOSPITAL, textOf } from "../support/policies";
import { forSeeds } from "../support/random";
import { allSessions } from "../support/random-change";
import { randomDocument, randomRequest } from "../support/random-policy";

test("each state of effective access agrees with the engine's decisions", () => {
  const seen = { always: 0, conditional: 0, session: 0, blocked: 0 };
  forSeeds(150, (random) => {
    const engine = engineOf(randomDocument(random));
    for (const { request, options } of random.times(20, () => randomRequest(random, { valid: true }))) {
      const { at } = options;
      const entry = engine.directory.findUser(request.subject.id);
      const permission = engine.graph.findPermission(request.resource.type, request.action.name);
      const { state } = accessOf(engine, entry, permission, at);
      const inSomeSession = (asked) =>
        allSessions(engine).some((activeRoles) => engine.allows(asked, { at, activeRoles }));
      seen[state]++;
      if (state === "always") expect(engine.allows(request, { at })).toBe(true);
      if (state === "session" || state === "blocked") expect(engine.allows(request, { at })).toBe(false);
      if (inSomeSession(request)) {
        expect(state).not.toBe("blocked");
        expect(permissionsInReach(engine, entry, at)).toContain(permission);
        expect(reachesPermission(engine, permission, at)(entry)).toBe(true);
        expect(accessOf(engine, entry, permission, at, request.resource.id).state).not.toBe("blocked");
      }
    }
  });
  for (const times of Object.values(seen)) expect(times).toBeGreaterThan(15);
});

test("conditions that combine freely are each said once", () => {
  const engine = engineOf(textOf(SMALL_HOSPITAL));
  const access = accessOf(
    engine,
    engine.directory.findUser("dara"),
    engine.graph.findPermission("chart", "read"),
    MONDAY,
  );
  expect(accessInWords(engine, access, MONDAY).split("; ")).toEqual(
    [/^either weekdays 07:00/, /^or if .*onCall/, /^and either where .*emergency/, /^or where .*ward/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  );
});
