// An entry of the log names things as they were called then. These say what has become of them, and of the entry.
import { quote } from "../base/text/phrases";
import { followEntries } from "../operations/history/follow-entries";
import type { Change } from "../policy/changes";
import { KIND_NOUNS } from "../policy/labels";
import { KINDS, type Kind } from "../policy/model";
import { addressOfEntity } from "../policy/renames/fold";
import type { Address } from "../policy/renames/rename";
import { followAddress } from "../policy/renames/trail";
import { cancelledPairs } from "../policy/steps/later-changes";
import type { Layer } from "../rules/attributes";
import { links } from "./links";
import { requestedView, type Model } from "./model";
import { VIEW_PARAMETER } from "./view";

/** Where a change leads. What was deleted since has no link, because its name may now be another's. */
export interface Destination {
  href?: string;
  /** Such as "user since deleted". */
  fate?: string;
}

export interface Aftermath {
  destinationOf(change: Change, revision: number | null): Destination;
  /** The revision that undid one, unless that was undone in its turn. */
  undoOf(revision: number | null): number | undefined;
}

const HREFS: Partial<Record<Address["kind"], (first: string, second: string) => string>> = {
  attribute: links.attribute,
  objectType: links.objectType,
  user: links.user,
  object: links.object,
  role: (layer, name) => links.role(layer as Layer, name),
  constraint: links.constraint,
  test: (example) => links.simulator({ example }),
};

/** The thing whose page shows what a change left. The log also has accounts and keys, which have none. */
function targetOf({ kind, after }: Change): Address | undefined {
  if (!after || !KINDS.includes(kind) || kind === "settings") return undefined;
  if (kind === "membership") return { kind: "user", key: [after.user] };
  return kind === "delegation" ? { kind: "user", key: [after.to] } : addressOfEntity(kind, after);
}

function destinationAt(then: Address, now: Address | undefined, view: string | undefined): Destination {
  const [noun] = KIND_NOUNS[then.kind as Kind];
  if (!now) return { fate: `${noun} since deleted` };
  const [first = "", second = ""] = now.key;
  const path = HREFS[now.kind]?.(first, second);
  const name = now.key.at(-1) ?? "";
  return {
    href: path && view ? `${path}${path.includes("?") ? "&" : "?"}${VIEW_PARAMETER}=${view}` : path,
    fate: name === then.key.at(-1) ? undefined : `${noun} since renamed to ${quote(name)}`,
  };
}

interface Reach {
  /** For entries that all lie within the past that is shown. Their links then stay in it. */
  endsAtView?: boolean;
  isRecent?: boolean;
}

export async function aftermathOf(
  model: Model,
  entries: { sequence: number; changes: readonly Change[] }[],
  { endsAtView, isRecent }: Reach = {},
): Promise<Aftermath> {
  const addresses = entries.flatMap(({ changes }) => changes.flatMap((change) => targetOf(change) ?? []));
  const sequence = Math.min(...entries.map((entry) => entry.sequence));
  const all = entries.length > 0 ? (await followEntries(model.context, { sequence, addresses, isRecent })).turns : [];
  const staysInPast = endsAtView && model.view.kind === "past";
  const turns = staysInPast ? all.filter(({ revision }) => revision <= model.revision) : all;
  // In a draft or the past, a live name may be another's.
  const view = staysInPast || (await requestedView()) === "live" ? undefined : "live";
  const undos = new Map<number | null, number>();
  for (const [revision, undone] of cancelledPairs(turns)) if (revision !== undone) undos.set(undone, revision);
  return {
    undoOf: (revision) => undos.get(revision),
    destinationOf(change, revision) {
      const target = targetOf(change);
      return target && revision !== null ? destinationAt(target, followAddress(target, revision, turns), view) : {};
    },
  };
}
