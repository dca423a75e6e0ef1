import { expect, test } from "vitest";
import { currentConflicts } from "../../lib/analysis/conflicts/conflicts";
import { findFixesInSteps } from "../../lib/analysis/fixes/fixes";
import { applyMoves } from "../../lib/analysis/fixes/moves";
import { changesFor } from "../../lib/analysis/simulation/supposition";
import { finish } from "../../lib/base/work";
import { documentOf } from "../../lib/policy/document/write";
import { ask, engineOf, SMALL_HOSPITAL, textOf } from "../support/policies";
import { forSeeds } from "../support/random";
import { randomDocument, randomRequest } from "../support/random-policy";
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
      for (const { moves } of finish(findFixesInSteps(engine, scenario)).fixes) {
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
  expect([...kinds]).toEqual(expect.arrayContaining(["wait", "send", "activate", "assign", "revoke", "enable"]));
});

test("waiting for the shift comes first, since it grants nothing else", () => {
  const request = ask("noah", "read", "chart", "car-1", { context: { ip: "10.0.0.1" } });
  const scenario = { request, circumstances: { at: Date.parse("2026-03-01T15:00:00Z") } };
  expect(finish(findFixesInSteps(engineOf(textOf(SMALL_HOSPITAL)), scenario)).fixes[0]).toEqual({
    moves: [{ kind: "wait", at: Date.parse("2026-03-02T12:00:00Z") }],
    alsoGrants: [],
    takesAway: [],
  });
});
