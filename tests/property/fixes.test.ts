import { expect, test } from "vitest";
import { currentConflicts } from "../../lib/analysis/conflicts/conflicts";
import { findFixesInSteps } from "../../lib/analysis/fixes/fixes";
import { applyMoves } from "../../lib/analysis/fixes/moves";
import { changesFor } from "../../lib/analysis/simulation/supposition";
import { finish } from "../../lib/base/work";
import { documentOf } from "../../lib/policy/document/write";
import { ask, engineOf } from "../support/policies";
import { forSeeds } from "../support/random";
import { PERMISSIONS, randomDocument, randomInstant, randomRequest, TYPES, USERS } from "../support/random-policy";
import { referenceDecision } from "../support/reference";

const conflictsOf = (engine, at) => currentConflicts(engine, at).map(({ user, constraint }) => `${user} ${constraint}`);

test("every offered fix allows the request, by the reference, and makes no new conflict", () => {
  const kinds = new Set();
  forSeeds(60, (random) => {
    const document = randomDocument(random);
    const engine = engineOf(document);
    for (const { request, options } of random.times(4, () => randomRequest(random))) {
      if (engine.allows(request, options)) continue;
      const scenario = { request, circumstances: options };
      for (const { moves } of finish(findFixesInSteps(engine, scenario, [...engine.policy.object.values()])).fixes) {
        const moved = applyMoves(scenario, moves);
        const fixed = engine.fork(
          changesFor(engine, request.subject.id.normalize("NFC"), request.resource, moved.supposition),
        );
        const written = JSON.parse(JSON.stringify(documentOf(fixed.policy)));
        expect(
          referenceDecision(written, moved.request, moved.circumstances).reason,
          JSON.stringify(moves),
        ).toBeUndefined();
        if (!moves.some(({ kind }) => kind === "enable"))
          expect(conflictsOf(engine, options.at)).toEqual(expect.arrayContaining(conflictsOf(fixed, options.at)));
        for (const { kind } of moves) kinds.add(kind);
      }
    }
    expect(documentOf(engine.policy)).toEqual(documentOf(engineOf(document).policy));
  });
  expect([...kinds]).toEqual(
    expect.arrayContaining(["wait", "send", "activate", "assign", "revoke", "enable", "store"]),
  );
});

const STORED = ["o1", "o2", "o3", "x4"];
const STATIC_ROLES = ["s0", "s1", "s2", "valueOf", "역할", "s5"];
const EVERY_SESSION = STATIC_ROLES.reduce(
  (sessions, role) => sessions.flatMap((roles) => [roles, [...roles, role]]),
  [[]],
);

function withMoreObjects(document, { pick, below }) {
  const attributes = () => ({ team: pick(["red", "blue", "green"]), size: below(5), owner: pick(USERS) });
  const more = Object.keys(TYPES).flatMap((type) =>
    STORED.slice(1).map((id) => ({ type, id, attributes: attributes() })),
  );
  return { ...document, objects: [...document.objects, ...more] };
}

/** Every user, permission and object, in a few contexts and at a few instants from this one on. */
function* probesFrom(at, random) {
  const samples = random.times(5, () => randomRequest(random, { valid: true }).request);
  for (const [index, { subject, action, resource, context }] of samples.entries()) {
    const instant = index === 0 ? at : Math.max(at, randomInstant(random));
    for (const user of USERS)
      for (const { type, operation } of PERMISSIONS)
        for (const id of [...STORED, "never-stored", "other"]) {
          const request = ask(user, operation, type, id, { context });
          request.subject.properties = subject.properties;
          request.action.properties = action.properties;
          if (!STORED.includes(id)) request.resource.properties = resource.properties;
          yield { request, at: instant };
        }
  }
}

/** With no session, in the one that was named, or in some session where none would do before. */
function isOpened(before, after, { request, at }, named) {
  const allowsIn = (engine) => (activeRoles) => engine.allows(request, { at, activeRoles });
  if ([undefined, named].some((roles) => allowsIn(after)(roles) && !allowsIn(before)(roles))) return true;
  return EVERY_SESSION.some(allowsIn(after)) && !EVERY_SESSION.some(allowsIn(before));
}

test("a fix opens nothing that it does not tell of, by brute force", () => {
  const seen = new Set();
  forSeeds(40, (random) => {
    const engine = engineOf(withMoreObjects(randomDocument(random), random));
    const { request, options } = randomRequest(random);
    if (engine.allows(request, options)) return;
    const userId = request.subject.id.normalize("NFC");
    const scenario = { request, circumstances: options };
    const focused = engine.focusOn(userId, request.resource);
    const probes = [...probesFrom(options.at, random)];
    for (const fix of finish(findFixesInSteps(focused, scenario, [...engine.policy.object.values()])).fixes) {
      const fixed = engine.fork(
        changesFor(engine, userId, request.resource, applyMoves(scenario, fix.moves).supposition),
      );
      const about = JSON.stringify(fix);
      expect(fix.alsoGrants.length === 0, about).toBe(fix.opensNothingElse);
      if (fix.opensNothingElse) seen.add("nothing");
      for (const probe of probes) {
        const { subject, action, resource } = probe.request;
        if (!isOpened(engine, fixed, probe, subject.id === userId ? options.activeRoles : undefined)) continue;
        const message = `${JSON.stringify(probe)} by ${about}`;
        expect(fix.opensNothingElse, message).toBe(false);
        if (subject.id !== userId) {
          expect(fix.otherUsers, message).toContain(subject.id);
          continue;
        }
        expect(fix.alsoGrants, message).toContainEqual({ type: resource.type, operation: action.name });
        if (resource.type !== request.resource.type || action.name !== request.action.name) continue;
        const layersBefore = EVERY_SESSION.map((activeRoles) =>
          engine.layersPassed(probe.request, { at: probe.at, activeRoles }),
        );
        if (!layersBefore.some((passed) => passed?.static && passed.dynamic))
          expect(fix.widening.newTimesOrContexts, message).toBe(true);
        if (resource.id === request.resource.id) continue;
        const isStored = STORED.includes(resource.id);
        if (isStored) expect(fix.widening.firstStoredObjects, message).toContain(resource.id);
        else expect(fix.widening.unstoredObjects, message).not.toBe("none");
        seen.add(isStored ? "stored" : "unstored");
      }
    }
  });
  expect([...seen].sort()).toEqual(["nothing", "stored", "unstored"]);
});
