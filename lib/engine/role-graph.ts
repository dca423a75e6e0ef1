import { getOrCreate } from "../base/collections";
import { forEachInSteps, sortInSteps, type Work } from "../base/work";
import { nfcOfName } from "../policy/limits";
import {
  keyOf,
  listedPermissions,
  NARROWING_LAYERS,
  settingsOf,
  type NarrowingLayer,
  type ObjectType,
  type Policy,
  type Role,
  type Settings,
} from "../policy/model";
import type { Layer, Vocabulary } from "../rules/attributes";
import { checkRule } from "../rules/check";
import { compileExpression } from "../rules/compile";
import { compileSchedule } from "../rules/schedule";
import { findZone } from "../rules/zone";
import { byName, type CompiledRule, type PermissionNode, type RoleNode } from "./nodes";
import { idsOf } from "./role-ids";
import { RuleIndex } from "./rule-index";

const NO_ROLES: Set<RoleNode> = new Set();

/** All of a policy but its users and objects, linked up and indexed by permission. */
export class RoleGraph {
  readonly roles: Record<Layer, Map<string, RoleNode>> = { static: new Map(), dynamic: new Map(), object: new Map() };
  readonly permissions = new Map<string, Map<string, PermissionNode>>();
  /** The same, the other way round. A few large maps stay in the processor's cache better than many small ones. */
  private readonly byOperation = new Map<string, Map<string, PermissionNode>>();
  readonly staticRules = new RuleIndex();
  readonly subjectTypes: readonly string[];
  readonly sessionsRequired: boolean;

  private constructor(
    settings: Settings,
    readonly vocabulary: Vocabulary,
  ) {
    this.subjectTypes = settings.subjectTypes;
    this.sessionsRequired = settings.sessions === "required";
  }

  /** Roles that an earlier graph with the same vocabulary already has are not compiled again. */
  static *buildInSteps(policy: Policy, vocabulary: Vocabulary, earlier?: RoleGraph): Work<RoleGraph> {
    const settings = settingsOf(policy);
    const graph = new RoleGraph(settings, vocabulary);
    yield* forEachInSteps(policy.objectType.values(), (type) => graph.addPermissions(type));

    const nodes: RoleNode[] = [];
    // In order of name, so that traces do not depend on the order of the document.
    yield* forEachInSteps(yield* sortInSteps(policy.role.values(), byName), (role) => {
      const known = earlier?.vocabulary === vocabulary ? earlier.roles[role.layer].get(role.name) : undefined;
      const { schedule } = role;
      nodes.push({
        id: nodes.length,
        key: keyOf("role", role),
        name: role.name,
        role,
        rule: known && known.role.rule === role.rule ? known.rule : compileRoleRule(role, vocabulary),
        inSchedule: schedule && compileSchedule(schedule, findZone(schedule.timezone ?? settings.timezone)!),
        juniors: [],
        seniors: [],
        pairedWith: [],
        pairedIds: [],
        constraints: [],
      });
      graph.roles[role.layer].set(role.name, nodes.at(-1)!);
    });
    yield* forEachInSteps(nodes, (node) => graph.link(node, policy));
    yield* graph.shareNarrowingInSteps();
    yield* forEachInSteps(yield* sortInSteps(policy.constraint.values(), byName), (constraint) => {
      const roles = constraint.roles.map((name) => graph.roles.static.get(name)!);
      const node = {
        constraint,
        roles,
        under: constraint.under === undefined ? undefined : graph.roles.dynamic.get(constraint.under),
      };
      for (const role of roles) role.constraints.push(node);
    });
    graph.staticRules.add(graph.roles.static.values());
    return graph;
  }

  findPermission(type: string, operation: string): PermissionNode | undefined {
    const types = this.byOperation.get(operation) ?? this.byOperation.get(nfcOfName(operation));
    return types && (types.get(type) ?? types.get(nfcOfName(type)));
  }

  private addPermissions({ name: type, operations, guarded }: ObjectType): void {
    const nodes = getOrCreate(this.permissions, type, () => new Map<string, PermissionNode>());
    for (const operation of operations) {
      nodes.set(operation, {
        type,
        operation,
        listedBy: { static: NO_ROLES, dynamic: NO_ROLES, object: NO_ROLES },
        grantedBy: [],
        isGuarded: false,
        guarded: { dynamic: false, object: false },
        candidates: { dynamic: undefined, object: undefined },
      });
      getOrCreate(this.byOperation, operation, () => new Map()).set(type, nodes.get(operation)!);
    }
    for (const layer of NARROWING_LAYERS) {
      for (const operation of guarded[layer]) guard(nodes.get(operation)!, layer);
    }
  }

  /** Permissions that are narrowed alike share one record of it, which then stays in the processor's cache. */
  private shareNarrowingInSteps(): Work<void> {
    const firstAlike = new Map<string, PermissionNode>();
    return forEachInSteps(this.permissions.values(), (operations) => {
      for (const permission of operations.values()) {
        const { guarded, listedBy } = permission;
        const key = NARROWING_LAYERS.map((layer) => guarded[layer] && idsOf(listedBy[layer])).join(" ");
        const first = getOrCreate(firstAlike, key, () => permission);
        [permission.guarded, permission.candidates] = [first.guarded, first.candidates];
      }
    });
  }

  private link(node: RoleNode, policy: Policy): void {
    const { layer, inherits, staticRoles } = node.role;
    for (const name of inherits) {
      const junior = this.roles[layer].get(name)!;
      node.juniors.push(junior);
      junior.seniors.push(node);
    }
    for (const name of staticRoles) node.pairedWith.push(this.roles.static.get(name)!);
    if (staticRoles.length > 0) node.pairedIds = idsOf(node.pairedWith);
    for (const { type, operation } of listedPermissions(policy, node.role)) {
      const permission = this.permissions.get(type)!.get(operation)!;
      if (permission.listedBy[layer] === NO_ROLES) permission.listedBy[layer] = new Set();
      permission.listedBy[layer].add(node);
      // Nodes are linked in order of id.
      if (layer === "static") permission.grantedBy.push(node.id);
      else guard(permission, layer);
    }
  }
}

function guard(permission: PermissionNode, layer: NarrowingLayer): void {
  permission.guarded[layer] = permission.isGuarded = true;
}

function compileRoleRule({ rule, layer, name }: Role, vocabulary: Vocabulary): CompiledRule | undefined {
  if (rule === undefined) return undefined;
  const { expression, problems } = checkRule(rule, layer, vocabulary);
  if (problems) throw new Error(`The rule of ${layer} role "${name}" is not valid: ${problems[0]!.message}`);
  return { expression, evaluate: compileExpression(expression) };
}
