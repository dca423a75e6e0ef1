import { FINDING_KINDS, severityOf, type Finding, type Place } from "../analysis/lint/finding";
import { listFindings } from "../operations/access/list-findings";
import { links, withQuery } from "./links";
import type { Model } from "./model";
import type { Listing } from "./paging";

export async function findingsOf({ context, choice }: Model): Promise<Finding[]> {
  return (await listFindings(context, { ...choice, all: true, mayBeRecalled: true })).items;
}

export const FINDING_LISTING: Listing<Finding> = {
  text: ({ kind, message }) => `${FINDING_KINDS[kind].title} ${message}`,
  filters: { kind: ({ kind }, wanted) => kind === wanted, severity: ({ kind }, wanted) => severityOf(kind) === wanted },
};

export function linkOfPlace(place: Place): { href: string; label: string } {
  if ("user" in place) return { href: links.user(place.user), label: "Open the user" };
  if ("role" in place) return { href: links.role(place.layer, place.role), label: "Open the role" };
  if ("objectType" in place && place.object !== undefined)
    return { href: links.object(place.objectType, place.object), label: "Open the object" };
  if ("objectType" in place) return { href: links.objectType(place.objectType), label: "Open the type" };
  if ("constraint" in place) return { href: links.constraint(place.constraint), label: "Resolve it" };
  return { href: withQuery("/delegations", { q: place.delegationOf, state: "ended" }), label: "Open delegations" };
}
