import {
  keyOf,
  listedPermissions,
  NARROWING_LAYERS,
  settingsOf,
  type Constraint,
  type NarrowingLayer,
  type Permission,
  type Policy,
  type Role,
} from "../policy/model";
import type { Layer, Vocabulary } from "../rules/attributes";
import { checkRule } from "../rules/check";
import { compileExpression, type Evaluate } from "../rules/compile";
import type { Expression } from "../rules/expression";
import { compileSchedule } from "../rules/schedule";
import { findZone } from "../rules/zone";
import { getOrCreate } from "../text/collections";
import { compareText, nfc } from "../text/unicode";
import { RuleIndex } from "./rule-index";

export interface CompiledRule {
  expression: Expression;
  evaluate: Evaluate;
}

export interface RoleNode {
  readonly id: number;
  readonly key: string;
  readonly name: string;
  readonly role: Role;
  readonly rule: CompiledRule | undefined;
  readonly inSchedule: ((instant: number) => boolean) | undefined;
  readonly juniors: RoleNode[];
  readonly seniors: RoleNode[];
  /** The static roles that make a user eligible. */
  readonly pairedWith: RoleNode[];
  readonly constraints: ConstraintNode[];
}

export interface ConstraintNode {
  readonly constraint: Constraint;
  readonly roles: RoleNode[];
  readonly under: RoleNode | undefined;
}

export interface PermissionNode extends Permission {
  readonly listedBy: Record<Layer, Set<RoleNode>>;
  readonly guarded: Record<NarrowingLayer, boolean>;
  /** The roles that list it, with their seniors. Filled on first use. */
  readonly candidates: Record<NarrowingLayer, RoleNode[] | undefined>;
}

const NO_ROLES: Set<RoleNode> = new Set();

export const juniorsOf = (node: RoleNode) => node.juniors;
export const seniorsOf = (node: RoleNode) => node.seniors;
export const byName = (left: { name: string }, right: { name: string }) => compareText(left.name, right.name);

/** All of a policy but its users and objects, linked up and indexed by permission. */
export class RoleGraph {
  readonly roles: Record<Layer, Map<string, RoleNode>> = { static: new Map(), dynamic: new Map(), object: new Map() };
  readonly permissions = new Map<string, Map<string, PermissionNode>>();
  readonly staticRules: RuleIndex;
  readonly subjectTypes: readonly string[];
  readonly sessionsRequired: boolean;

  /** Roles that an earlier graph with the same vocabulary already has are not compiled again. */
  constructor(
    policy: Policy,
    readonly vocabulary: Vocabulary,
    earlier?: RoleGraph,
  ) {
    const settings = settingsOf(policy);
    this.subjectTypes = settings.subjectTypes;
    this.sessionsRequired = settings.sessions === "required";
    this.addPermissions(policy);

    // In order of name, so that traces do not depend on the order of the document.
    const nodes = [...policy.role.values()].sort(byName).map((role, id): RoleNode => {
      const known = earlier?.vocabulary === vocabulary ? earlier.roles[role.layer].get(role.name) : undefined;
      const { schedule } = role;
      return {
        id,
        key: keyOf("role", role),
        name: role.name,
        role,
        rule: known && known.role.rule === role.rule ? known.rule : compileRoleRule(role, vocabulary),
        inSchedule: schedule && compileSchedule(schedule, findZone(schedule.timezone ?? settings.timezone)!),
        juniors: [],
        seniors: [],
        pairedWith: [],
        constraints: [],
      };
    });
    for (const node of nodes) this.roles[node.role.layer].set(node.name, node);
    for (const node of nodes) this.link(node, policy);
    for (const constraint of [...policy.constraint.values()].sort(byName)) {
      const roles = constraint.roles.map((name) => this.roles.static.get(name)!);
      const node = {
        constraint,
        roles,
        under: constraint.under === undefined ? undefined : this.roles.dynamic.get(constraint.under),
      };
      for (const role of roles) role.constraints.push(node);
    }
    this.staticRules = new RuleIndex(this.roles.static.values());
  }

  findPermission(type: string, operation: string): PermissionNode | undefined {
    const operations = this.permissions.get(type) ?? this.permissions.get(nfc(type));
    return operations && (operations.get(operation) ?? operations.get(nfc(operation)));
  }

  private addPermissions(policy: Policy): void {
    for (const { name: type, operations, guarded } of policy.objectType.values()) {
      const nodes = getOrCreate(this.permissions, type, () => new Map<string, PermissionNode>());
      for (const operation of operations) {
        nodes.set(operation, {
          type,
          operation,
          listedBy: { static: NO_ROLES, dynamic: NO_ROLES, object: NO_ROLES },
          guarded: { dynamic: false, object: false },
          candidates: { dynamic: undefined, object: undefined },
        });
      }
      for (const layer of NARROWING_LAYERS) {
        for (const operation of guarded[layer]) nodes.get(operation)!.guarded[layer] = true;
      }
    }
  }

  private link(node: RoleNode, policy: Policy): void {
    const { layer, inherits, staticRoles } = node.role;
    for (const name of inherits) {
      const junior = this.roles[layer].get(name)!;
      node.juniors.push(junior);
      junior.seniors.push(node);
    }
    for (const name of staticRoles) node.pairedWith.push(this.roles.static.get(name)!);
    for (const { type, operation } of listedPermissions(policy, node.role)) {
      const permission = this.permissions.get(type)!.get(operation)!;
      if (permission.listedBy[layer] === NO_ROLES) permission.listedBy[layer] = new Set();
      permission.listedBy[layer].add(node);
      if (layer !== "static") permission.guarded[layer] = true;
    }
  }
}

function compileRoleRule({ rule, layer, name }: Role, vocabulary: Vocabulary): CompiledRule | undefined {
  if (rule === undefined) return undefined;
  const { expression, problems } = checkRule(rule, layer, vocabulary);
  if (problems) throw new Error(`The rule of ${layer} role "${name}" is not valid: ${problems[0]!.message}`);
  return { expression, evaluate: compileExpression(expression) };
}
