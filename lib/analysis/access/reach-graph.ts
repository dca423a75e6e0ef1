import { reach } from "../../base/collections";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { inspect } from "../../engine/evaluate";
import { juniorsOf, seniorsOf, type PermissionNode, type RoleNode } from "../../engine/nodes";
import { periodContains } from "../../engine/periods";
import { displayName, NARROWING_LAYERS, type Period } from "../../policy/model";
import type { Layer } from "../../rules/attributes";
import type { Scenario } from "../fixes/moves";
import { changesFor, NO_SUPPOSITION, type RoleName } from "../simulation/supposition";

/** The part of the model that leads from a user to a permission. Its paths can be far more than its edges. */
export interface ReachGraph {
  /** The first is the user, and the second the permission. */
  nodes: { label: string; layer?: Layer }[];
  edges: { from: number; to: number; label?: string }[];
  /** Roles that are left out, to keep it readable. */
  omitted: number;
}

const MOST_NODES = 40;

function sourcesOf(engine: Engine, entry: UserEntry, node: RoleNode, at: number): string[] {
  const { layer, name, everyone } = node.role;
  const isCurrent = ({ periods }: { periods: Period[] }) => periods.some((period) => periodContains(period, at));
  const isStatic = layer === "static";
  const sources = {
    everyone,
    "by rule": isStatic && !everyone && engine.holdings.rootsByRule(entry).has(node),
    assigned: entry.memberships.some((member) => member.layer === layer && member.role === name && isCurrent(member)),
    lent:
      isStatic &&
      entry.borrowed.some((loan) => loan.role === name && isCurrent(loan) && engine.holdings.lenderMayLend(loan, at)),
  };
  return Object.entries(sources).flatMap(([source, applies]) => (applies ? source : []));
}

/** `usable` are the static roles that count, and `narrowing` the dynamic and object roles that let the user through. */
export function reachGraph(
  engine: Engine,
  entry: UserEntry,
  permission: PermissionNode,
  usable: ReadonlySet<RoleNode>,
  narrowing: RoleNode[],
  at: number,
): ReachGraph {
  const { held } = engine.holdings.of(entry, at);
  const paired = narrowing.flatMap(({ pairedWith }) => pairedWith.filter((node) => usable.has(node)));
  const staticEnds = [...[...permission.listedBy.static].filter((node) => usable.has(node)), ...paired];
  const statics = reach(staticEnds, (node) => node.seniors.filter((senior) => held.roles.has(senior)));
  const giving = reach(
    NARROWING_LAYERS.flatMap((layer) => [...permission.listedBy[layer]]),
    seniorsOf,
  );
  const all = [
    ...new Set([...narrowing, ...statics, ...[...reach(narrowing, juniorsOf)].filter((node) => giving.has(node))]),
  ];
  const indexes = new Map(all.slice(0, MOST_NODES).map((node, index) => [node, index + 2]));

  const edges = [...indexes].flatMap(([node, index]) => {
    const isEntry = node.role.layer === "static" || narrowing.includes(node);
    const sources = isEntry ? sourcesOf(engine, entry, node, at) : [];
    return [
      ...(sources.length > 0 ? [{ from: 0, to: index, label: sources.join(", ") }] : []),
      ...node.pairedWith
        .filter((other) => isEntry && usable.has(other) && indexes.has(other))
        .map((other) => ({ from: indexes.get(other)!, to: index, label: "makes eligible" })),
      ...node.juniors
        .filter((junior) => indexes.has(junior))
        .map((junior) => ({ from: index, to: indexes.get(junior)!, label: "inherits" })),
      ...(permission.listedBy[node.role.layer].has(node)
        ? [{ from: index, to: 1, label: node.role.layer === "static" ? "grants" : "lets through" }]
        : []),
    ];
  });
  const ends = [{ label: displayName(entry.user) }, { label: `${permission.operation} ${permission.type}` }];
  return {
    nodes: [...ends, ...[...indexes.keys()].map(({ name, role }) => ({ label: name, layer: role.layer }))],
    edges,
    omitted: all.length - indexes.size,
  };
}

/** One way to end an allow: all of these must go. */
export interface Ending {
  /** Taking roles from this user touches nobody else. Taking the permission from roles touches all their holders. */
  kind: "fromUser" | "fromRoles";
  roles: RoleName[];
}

/** For an allowed request. Give it an engine of its own, focused on the user. */
export function whyAllowed(
  engine: Engine,
  { request, circumstances }: Scenario,
): { graph: ReachGraph; endings: Ending[] } {
  const { admitted, holding: narrowing } = inspect(engine, request, circumstances);
  const { entry, permission, active } = admitted!;
  const namesOf = (nodes: RoleNode[]) => nodes.map(({ name, role }) => ({ layer: role.layer, name }));
  const reasonWithout = (removed: RoleName[]) =>
    inspect(
      engine.fork(changesFor(engine, entry.user.id, request.resource, { ...NO_SUPPOSITION, removed })),
      request,
      circumstances,
    );

  // Taking one role away can end a conflict and so wake another, which must then go too.
  const roots: RoleName[] = [];
  for (let state = inspect(engine, request, circumstances); !state.reason; state = reasonWithout(roots)) {
    const giving = reach(state.admitted!.permission.listedBy.static, seniorsOf);
    roots.push(...namesOf(state.admitted!.holding.held.kept.filter((root) => giving.has(root))));
  }
  const endings: Ending[] = [{ kind: "fromUser", roles: roots }];
  const listers = [[...permission.listedBy.static].filter((node) => active.roles.has(node))];
  for (const layer of NARROWING_LAYERS.filter((candidate) => permission.guarded[candidate])) {
    const holding = narrowing.filter(({ role }) => role.layer === layer);
    if (reasonWithout(namesOf(holding)).reason) endings.push({ kind: "fromUser", roles: namesOf(holding) });
    listers.push([...reach(holding, juniorsOf)].filter((node) => permission.listedBy[layer].has(node)));
  }
  return {
    graph: reachGraph(engine, entry, permission, active.roles, narrowing, circumstances.at),
    endings: [...endings, ...listers.map((nodes): Ending => ({ kind: "fromRoles", roles: namesOf(nodes) }))],
  };
}
