// What an access review covers: each way in which a static role is given, and who is to look at it.
import { addTo, reach } from "../../base/collections";
import { compareText } from "../../base/text/unicode";
import { forEachInSteps, sortInSteps, type Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { byName, seniorsOf, type RoleNode } from "../../engine/nodes";
import type { Period, Role } from "../../policy/model";
import { managerOf } from "../requests/approvers";

export const BASES = ["member", "delegation", "directory", "rule", "everyone"] as const;
export type Basis = (typeof BASES)[number];

export type Reviewers = "owner" | "manager" | "administrators" | { user: string };

/** In place of a reviewer's id, which is never empty. */
export const ADMINISTRATORS = "";

export interface Item {
  role: string;
  basis: Basis;
  /** Absent for a rule, and for everyone. Those have holders. */
  user?: string;
  lender?: string;
  periods: Period[];
  holders: string[];
  reviewer: string;
}

export interface Scope {
  roles: RoleNode[];
  /** The roles outside it that bring one inside it along, and that someone has or is to have. */
  uncovered: RoleNode[];
}

/** The first candidate who is enabled, and whose own item it is not. */
function reviewerOf(engine: Engine, reviewers: Reviewers, { owners = [] }: Role, user: string | undefined): string {
  const isFit = (id?: string) => id !== undefined && id !== user && engine.policy.user.get(id)?.disabled === false;
  if (reviewers === "administrators") return ADMINISTRATORS;
  if (reviewers === "owner") return owners.find(isFit) ?? ADMINISTRATORS;
  const candidate = reviewers === "manager" ? user && managerOf(engine, user) : reviewers.user;
  return candidate && isFit(candidate) ? candidate : ADMINISTRATORS;
}

function inOrder(one: Item, other: Item): number {
  return (
    compareText(one.role, other.role) ||
    compareText(one.user ?? "", other.user ?? "") ||
    compareText(one.lender ?? "", other.lender ?? "")
  );
}

/** By role, then by user. The engine must not change while this runs. */
export function* listItemsInSteps(
  engine: Engine,
  roles: readonly RoleNode[],
  reviewers: Reviewers,
  directoryGroups: ReadonlySet<string>,
): Work<Item[]> {
  const { policy, directory, holdings } = engine;
  const byName = new Map(roles.map(({ name, role }) => [name, role]));
  const items: Item[] = [];
  function add(item: Omit<Item, "reviewer" | "periods" | "holders"> & Partial<Item>): void {
    const role = byName.get(item.role);
    // A rule that matches one person alone is that person's own.
    const subject = item.holders?.length === 1 && reviewers !== "manager" ? item.holders[0] : item.user;
    if (role) items.push({ periods: [], holders: [], ...item, reviewer: reviewerOf(engine, reviewers, role, subject) });
  }
  yield* forEachInSteps(policy.membership.values(), ({ layer, role, user, periods }) => {
    if (layer === "static") add({ role, user, periods, basis: directoryGroups.has(role) ? "directory" : "member" });
  });
  yield* forEachInSteps(policy.delegation.values(), ({ role, by, to, periods }) =>
    add({ role, user: to, lender: by, periods, basis: "delegation" }),
  );

  const matched = new Map<string, string[]>();
  const general = roles.filter(({ role }) => role.everyone || role.rule !== undefined);
  yield* forEachInSteps(general.length > 0 ? directory.users.values() : [], (entry) => {
    for (const { name } of holdings.rootsByRule(entry)) if (byName.has(name)) addTo(matched, name, entry.user.id);
  });
  // Beside `everyone`, a rule gives nobody anything more.
  for (const { name, role } of general) {
    const holders = yield* sortInSteps(matched.get(name) ?? [], compareText);
    add({ role: name, basis: role.everyone ? "everyone" : "rule", holders });
  }
  return yield* sortInSteps(items, inOrder);
}

export function* findScopeInSteps({ policy }: Engine, chosen: RoleNode[], includesSeniors: boolean): Work<Scope> {
  const withSeniors = [...reach(chosen, seniorsOf)].sort(byName);
  if (includesSeniors) return { roles: withSeniors, uncovered: [] };
  const inside = new Set(chosen);
  const outside = withSeniors.filter((node) => !inside.has(node));
  const named = new Set<string>();
  if (outside.length > 0) {
    yield* forEachInSteps(policy.membership.values(), ({ layer, role }) => layer === "static" && named.add(role));
    yield* forEachInSteps(policy.delegation.values(), ({ role }) => named.add(role));
  }
  return {
    roles: [...inside].sort(byName),
    uncovered: outside.filter(({ name, role }) => named.has(name) || role.everyone || role.rule !== undefined),
  };
}
