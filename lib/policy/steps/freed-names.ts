import { addTo } from "../../base/collections";
import type { Workspace } from "../edits/workspace";
import { keyPartsOf, type Role } from "../model";
import { existsAt } from "../renames/make-rename";
import { idOfAddress, partsOfAddress, type Address } from "../renames/rename";
import { partiesTo } from "./references";
import { hasIdentity, idOfChange, type PlanStep } from "./steps";

/**
 * The users and roles that some steps have deleted. Where a later step takes such a name, whatever was granted under it
 * since would pass to the newcomer, and the policy would still be valid, so nothing else would notice.
 */
export class FreedNames {
  private readonly freed = new Set<string>();
  /** By the id of a user or a role, its memberships and delegations. Made on first need. */
  private grants?: Map<string, Address[]>;

  constructor(private readonly space: Workspace) {}

  /** Call it before each step is made. It gives a grant that the step would pass on, if there is one. */
  check({ change, rename }: PlanStep): Address | undefined {
    if (!hasIdentity(change.kind)) return undefined;
    const id = idOfChange(change);
    const isTaking = change.after !== null && (change.before === null || rename !== undefined);
    if (!change.after) this.freed.add(id);
    const passedOn =
      isTaking && this.freed.delete(id)
        ? this.grantsOf(id).find((grant) => existsAt(this.space.view, grant))
        : undefined;
    // A rename moves grants to other keys.
    if (rename) this.grants = undefined;
    return passedOn;
  }

  /** The same for a role that has come to name, as an owner, an approver or a junior, what the step replaces. */
  checkRoles({ change, rename }: PlanStep): Role | undefined {
    const id = hasIdentity(change.kind) ? idOfChange(change) : "";
    const isTaking = change.after !== null && (change.before === null || rename !== undefined);
    if (!isTaking || !this.freed.has(id)) return undefined;
    return [...this.space.view.role.values()].find((role) => partiesTo(role).includes(id));
  }

  /** Once all the steps are made: the grants that are left without their user or their role. */
  grantsLeft(): Address[] {
    this.grants = undefined;
    return [...new Set([...this.freed].flatMap((id) => this.grantsOf(id)))];
  }

  private grantsOf(id: string): Address[] {
    if (!this.grants) {
      this.grants = new Map();
      for (const kind of ["membership", "delegation"] as const)
        for (const entity of this.space.view[kind].values()) {
          const grant = { kind, key: keyPartsOf(kind, entity) };
          for (const { address } of partsOfAddress(grant).slice(0, -1)) addTo(this.grants, idOfAddress(address), grant);
        }
    }
    return this.grants.get(id) ?? [];
  }
}
