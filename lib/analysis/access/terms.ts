import { groupBy } from "../../base/collections";
import type { Engine } from "../../engine/engine";
import { settingsOf, type NarrowingLayer } from "../../policy/model";
import { periodInWords } from "../../policy/time-words";
import { conditionInWords } from "./conditions";
import { blockerOf, needsOverride, stretchesOfAccess, type Access } from "./effective";
import type { Way } from "./ways";

export interface Term {
  role: string;
  /** With the user's own values. Empty where the role asks nothing of them. */
  words: string;
}

/** Any one term of each layer will do. A layer with no terms does not guard the permission. */
export interface Alternative extends Record<NarrowingLayer, Term[]> {
  /** The roles of a session that it needs. */
  session?: string[];
}

/** The conditions of some access, as structure for a screen. */
export interface Terms {
  /** Why there is no access now. */
  blocker?: string;
  /** Whether the object is covered only if a request overrides its stored values. */
  needsOverride: boolean;
  /** Those with access, from now on. The dates are empty where it never starts or ends. */
  periods: { dates: string; alternatives: Alternative[] }[];
}

/** Dynamic roles that go with the same object roles, in the same session, are listed together. */
function alternativesOf(ways: Way[], zone: string): Alternative[] {
  function termsOf(some: Way[], layer: NarrowingLayer): Term[] {
    const conditions = new Map(
      some.flatMap((way) => (way[layer] ? [[way[layer].node.name, way[layer]] as const] : [])),
    );
    return [...conditions].map(([role, condition]) => ({ role, words: conditionInWords(condition, zone) }));
  }
  const byDynamic = groupBy(ways, ({ session, dynamic }) => JSON.stringify([session, dynamic?.node.name]));
  const alike = groupBy(byDynamic.values(), (some) =>
    JSON.stringify([some[0]?.session, some.map(({ object }) => object?.node.name).sort()]),
  );
  return [...alike.values()]
    .map((groups) => groups.flat())
    .map((some) => ({ session: some[0]?.session, dynamic: termsOf(some, "dynamic"), object: termsOf(some, "object") }));
}

export function termsOf(engine: Engine, access: Access, at: number): Terms {
  const { timezone } = settingsOf(engine.policy);
  const open = stretchesOfAccess(engine, access, at).filter(({ ways }) => ways.length > 0);
  return {
    blocker: access.state === "blocked" ? blockerOf(engine, access, at) : undefined,
    needsOverride: needsOverride(engine, access),
    periods: open.map((stretch) => ({
      dates: periodInWords(stretch, timezone),
      alternatives: alternativesOf(stretch.ways, timezone),
    })),
  };
}
