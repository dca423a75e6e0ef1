import { FINDING_KINDS, type Finding, type Place } from "../analysis/lint/finding";
import { lintInSteps } from "../analysis/lint/lint";
import { inSlices } from "../jobs/slices";
import { MINUTE } from "../rules/instant";
import { readUsage } from "../store/decision-records";
import { links, withQuery } from "./links";
import { steadyEngine, type Model } from "./model";
import type { Listing } from "./paging";
import { getRuntime } from "./runtime";

/** Kept for a minute, so that paging through them does not work them out again. */
export async function findingsOf(model: Model): Promise<Finding[]> {
  const engine = await steadyEngine(model);
  const kept = engine.memo("findings", () => ({ at: 0, findings: Promise.resolve<Finding[]>([]) }));
  if (Math.abs(model.now - kept.at) > MINUTE) {
    kept.at = model.now;
    kept.findings = readUsage(getRuntime().store.db, model.now).then((usage) =>
      inSlices(lintInSteps(engine, model.now, usage)),
    );
    kept.findings.catch(() => (kept.at = 0));
  }
  return kept.findings;
}

export const FINDING_LISTING: Listing<Finding> = {
  text: ({ kind, message }) => `${FINDING_KINDS[kind].title} ${message}`,
  filters: { kind: ({ kind }, wanted) => kind === wanted },
};

export function linkOfPlace(place: Place): { href: string; label: string } {
  if ("user" in place) return { href: links.user(place.user), label: "Open the user" };
  if ("role" in place) return { href: links.role(place.layer, place.role), label: "Open the role" };
  if ("objectType" in place) return { href: links.objectType(place.objectType), label: "Open the type" };
  if ("constraint" in place) return { href: links.constraint(place.constraint), label: "Resolve it" };
  return { href: withQuery("/delegations", { q: place.delegationOf, state: "ended" }), label: "Open delegations" };
}
