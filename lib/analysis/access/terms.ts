import { groupBy } from "../../base/collections";
import type { Engine } from "../../engine/engine";
import { settingsOf, type NarrowingLayer } from "../../policy/model";
import { periodInWords } from "../../policy/time-words";
import { conditionInWords } from "./conditions";
import { blockerOf, needsOverride, stretchesOfAccess, type Access } from "./effective";
import { sessionTermsOf, type SessionTerms } from "./session-terms";
import type { Stretch } from "./timeline";
import type { Way } from "./ways";

export interface Term {
  role: string;
  /** With the user's own values. Empty where the role asks nothing of them. */
  words: string;
}

/** Any one term of each layer will do. A layer with no terms does not guard the permission. */
export interface Alternative extends Record<NarrowingLayer, Term[]> {
  /** Absent where an implicit session will do. */
  session?: SessionTerms;
}

/** A time with access. The dates are empty where it never starts or ends. */
export interface TermsPeriod {
  dates: string;
  alternatives: Alternative[];
}

/** The conditions of some access, as structure for a screen. */
export interface Terms {
  /** Why there is no access now. */
  blocker?: string;
  /** Whether the object is covered only if a request overrides its stored values. */
  needsOverride: boolean;
  /** From now on. */
  periods: TermsPeriod[];
}

/** Dynamic roles that go with the same object roles, in the same sessions, are listed together. */
export function alternativesOf(engine: Engine, ways: Way[]): Alternative[] {
  const { timezone } = settingsOf(engine.policy);
  const told = ways.map(({ session, sessionNeeds, dynamic, object }) => ({
    session: session && sessionNeeds && sessionTermsOf(engine, sessionNeeds, session),
    dynamic,
    object,
  }));
  function termsIn(some: typeof told, layer: NarrowingLayer): Term[] {
    const conditions = new Map(
      some.flatMap((way) => (way[layer] ? [[way[layer].node.name, way[layer]] as const] : [])),
    );
    return [...conditions].map(([role, condition]) => ({ role, words: conditionInWords(condition, timezone) }));
  }
  const byDynamic = groupBy(told, ({ session, dynamic }) => JSON.stringify([session, dynamic?.node.name]));
  const alike = groupBy(byDynamic.values(), (some) =>
    JSON.stringify([some[0]?.session, some.map(({ object }) => object?.node.name).sort()]),
  );
  return [...alike.values()]
    .map((groups) => groups.flat())
    .map((some) => ({ session: some[0]?.session, dynamic: termsIn(some, "dynamic"), object: termsIn(some, "object") }));
}

/** Those of the stretches that have access. */
export function periodsOf(engine: Engine, stretches: Stretch[]): TermsPeriod[] {
  const { timezone } = settingsOf(engine.policy);
  const open = stretches.filter(({ ways }) => ways.length > 0);
  return open.map((stretch) => ({
    dates: periodInWords(stretch, timezone),
    alternatives: alternativesOf(engine, stretch.ways),
  }));
}

export function termsOf(engine: Engine, access: Access, at: number): Terms {
  return {
    blocker: access.state === "blocked" ? blockerOf(engine, access, at) : undefined,
    needsOverride: needsOverride(engine, access),
    periods: periodsOf(engine, stretchesOfAccess(engine, access, at)),
  };
}
