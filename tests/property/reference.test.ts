import { expect, test } from "vitest";
import { REASONS } from "../../lib/policy/model";
import { engineOf } from "../support/policies";
import { forSeeds } from "../support/random";
import { randomDocument, randomRequest } from "../support/random-policy";
import { referenceDecision } from "../support/reference";

test("the engine decides as the reference does, reasons and layers included", () => {
  const seen = new Map();
  forSeeds(600, (random) => {
    const document = randomDocument(random);
    const engine = engineOf(document);
    for (const { request, options } of random.times(50, () => randomRequest(random))) {
      const { reason, layers } = referenceDecision(document, request, options);
      expect(engine.decide(request, options).context?.reason, JSON.stringify({ request, options })).toBe(reason);
      expect(engine.layersPassed(request, options)).toEqual(layers);
      seen.set(reason, (seen.get(reason) ?? 0) + 1);
    }
  });
  // The comparison says little unless every outcome is common.
  for (const outcome of [undefined, ...REASONS]) expect(seen.get(outcome), String(outcome)).toBeGreaterThan(200);
});
