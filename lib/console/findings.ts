import { FINDING_KINDS, type Finding, type Place } from "../analysis/lint/finding";
import { lint, type Usage } from "../analysis/lint/lint";
import { joinKey } from "../policy/model";
import { MINUTE } from "../rules/instant";
import { inSlices } from "../store/slices";
import { links, withQuery } from "./links";
import { steadyEngine, type Model } from "./model";
import type { Listing } from "./paging";
import { getRuntime } from "./runtime";
import { formatDay } from "./times";

async function readUsage({ now, zone }: Model): Promise<Usage | undefined> {
  const { db } = getRuntime().store;
  const where = { at: { lte: new Date(now) } };
  const start = (await db.decisionRecord.aggregate({ _min: { at: true }, where }))._min.at;
  if (!start) return undefined;
  const used = await db.decisionRecord.groupBy({
    by: ["userId", "type", "operation"],
    where: { ...where, reason: null },
  });
  const keys = new Set(used.map(({ userId, type, operation }) => joinKey(userId, type, operation)));
  return { since: formatDay(start, zone), wasAllowed: (...parts) => keys.has(joinKey(...parts)) };
}

/** Kept for a minute, so that paging through them does not work them out again. */
export function findingsOf(model: Model): Promise<Finding[]> {
  const engine = steadyEngine(model);
  const kept = engine.memo("findings", () => ({ at: 0, findings: Promise.resolve<Finding[]>([]) }));
  if (Math.abs(model.now - kept.at) > MINUTE) {
    kept.at = model.now;
    kept.findings = readUsage(model).then((usage) => inSlices(lint(engine, model.now, usage)));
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
