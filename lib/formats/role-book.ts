import { getOrCreate, groupBy, reach } from "../base/collections";
import { joinFew, quote } from "../base/text/phrases";
import { nfc } from "../base/text/unicode";
import { ALL_OPERATIONS, type Period, type User } from "../policy/model";
import type { Report } from "./report";

export class Entry {
  description?: string;
  readonly permissions = new Map<string, Set<string>>();
  readonly juniors = new Set<Entry>();
  readonly members: (string | (Period & { user: string }))[] = [];

  constructor(readonly name: string) {}

  grant(type: string, operation: string): void {
    getOrCreate(this.permissions, type, () => new Set()).add(operation);
  }

  grantAllOf({ permissions }: Entry): void {
    for (const [type, operations] of permissions) for (const operation of operations) this.grant(type, operation);
  }

  get written() {
    return Object.fromEntries([...this.permissions].map(([type, operations]) => [type, [...operations]]));
  }
}

/** Gathers another system's users and roles, and writes them as a policy document. */
export class RoleBook {
  readonly users = new Map<string, Partial<User>>();
  readonly roles = new Map<string, Entry>();
  private readonly names = new Set<string>();

  /** Two roles that are distinct at home stay so, by their keys, even where their names meet here. */
  role(name: string, key = name): Entry {
    return getOrCreate(this.roles, key, () => {
      let free = nfc(name);
      for (let copy = 2; this.names.has(free); copy++) free = `${nfc(name)} (${copy})`;
      this.names.add(free);
      return new Entry(free);
    });
  }

  assign(role: Entry, user: string, period?: Period): void {
    if (!this.users.has(user)) this.users.set(user, {});
    role.members.push(period ? { user, ...period } : user);
  }

  /** Roles in a cycle all give the same. So one of them takes all they give, and the others inherit it. */
  breakCycles(report: Report): void {
    const edges = [...this.roles.values()].flatMap((senior) =>
      [...senior.juniors].map((junior) => ({ senior, junior })),
    );
    const edgesTo = groupBy(edges, ({ junior }) => junior);
    const cycles: Set<Entry>[] = [];
    const inCycle = new Set<Entry>();
    for (const role of this.roles.values()) {
      const below = inCycle.has(role) ? undefined : reach(role.juniors, ({ juniors }) => juniors);
      if (!below?.has(role)) continue;
      const seniorsOf = (junior: Entry) => (edgesTo.get(junior) ?? []).map(({ senior }) => senior);
      cycles.push(reach([role], (junior) => seniorsOf(junior).filter((senior) => below.has(senior))));
      for (const member of cycles.at(-1)!) inCycle.add(member);
    }
    for (const cycle of cycles) {
      const [head, ...others] = [...cycle] as [Entry, ...Entry[]];
      for (const other of others) {
        head.grantAllOf(other);
        for (const junior of other.juniors) head.juniors.add(junior);
        other.juniors.clear();
        other.juniors.add(head);
      }
      for (const member of cycle) head.juniors.delete(member);
      if (others.length === 0) continue;
      const names = joinFew([...cycle].map(({ name }) => quote(name)));
      report.notes.push(
        `${names} inherit each other. ${quote(head.name)} now has all they give, and the rest inherit it.`,
      );
    }
  }

  document() {
    const all = new Entry("");
    for (const role of this.roles.values()) all.grantAllOf(role);
    return {
      format: 1,
      objectTypes: Object.fromEntries(
        [...all.permissions].map(([type, operations]) => [
          type,
          { operations: [...operations].filter((operation) => operation !== ALL_OPERATIONS) },
        ]),
      ),
      users: [...this.users].map(([id, user]) => ({ id, ...user })),
      staticRoles: Object.fromEntries(
        [...this.roles.values()].map(({ name, description, written, juniors, members }) => [
          name,
          { description, permissions: written, inherits: [...juniors].map((junior) => junior.name), members },
        ]),
      ),
    };
  }
}
