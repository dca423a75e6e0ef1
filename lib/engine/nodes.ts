import { compareText } from "../base/text/unicode";
import type { Constraint, NarrowingLayer, Permission, Role } from "../policy/model";
import type { Layer } from "../rules/attributes";
import type { Evaluate } from "../rules/compile";
import type { Expression } from "../rules/expression";
import type { RoleIds } from "./role-ids";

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
  pairedIds: RoleIds;
  readonly constraints: ConstraintNode[];
}

export interface ConstraintNode {
  readonly constraint: Constraint;
  readonly roles: RoleNode[];
  readonly under: RoleNode | undefined;
}

export interface PermissionNode extends Permission {
  readonly listedBy: Record<Layer, Set<RoleNode>>;
  guarded: Record<NarrowingLayer, boolean>;
  /** What a plain decision needs of the two above, kept where it is quickest to reach. */
  readonly grantedBy: number[];
  isGuarded: boolean;
  /** The roles that list it, with their seniors. Filled on first use. */
  candidates: Record<NarrowingLayer, RoleNode[] | undefined>;
}

export const juniorsOf = (node: RoleNode) => node.juniors;
export const seniorsOf = (node: RoleNode) => node.seniors;
export const byName = (left: { name: string }, right: { name: string }) => compareText(left.name, right.name);
