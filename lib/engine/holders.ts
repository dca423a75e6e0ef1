import { addTo, getOrCreate } from "../base/collections";
import type { Directory, UserEntry } from "./directory";
import type { RoleNode } from "./nodes";
import { spanContains, type Span } from "./periods";
import type { Standing } from "./standing";

type Group = Set<string>;

/** Users' ids, grouped by the static roles that they hold. A change to one user moves only that user. */
export class Holders {
  /** While no period starts or ends. */
  private steady: Span = { from: 0, until: 0 };
  private unplaced: Iterator<string> = [].values();
  private readonly groups = new Map<ReadonlySet<RoleNode>, Group>();
  private readonly groupByUser = new Map<string, Group>();
  private readonly groupsByRole = new Map<RoleNode, Group[]>();

  constructor(
    private readonly holdings: { standingOf(entry: UserEntry, at: number): Standing },
    private readonly directory: Directory,
  ) {}

  /** No user is in two groups. */
  of(node: RoleNode, at: number): readonly ReadonlySet<string>[] {
    this.placeSome(at, Infinity);
    return this.groupsByRole.get(node) ?? [];
  }

  /** Places some of the users who are not yet in the right group. True if there may be more. */
  placeSome(at: number, most: number): boolean {
    const { directory } = this;
    if (!directory.changedUsers || !spanContains(this.steady, at)) {
      this.steady = { from: -Infinity, until: Infinity };
      for (const index of [this.groups, this.groupByUser, this.groupsByRole]) index.clear();
      this.unplaced = directory.users.keys();
      directory.changedUsers = new Set();
    }
    for (let left = most; left > 0; left--) {
      const { done, value } = this.unplaced.next();
      if (!done) this.place(value, at);
      else if (directory.changedUsers.size === 0) return false;
      else [this.unplaced, directory.changedUsers] = [directory.changedUsers.values(), new Set()];
    }
    return true;
  }

  private place(id: string, at: number): void {
    this.groupByUser.get(id)?.delete(id);
    const entry = this.directory.users.get(id);
    if (!entry) return void this.groupByUser.delete(id);
    const { holding, from, until } = this.holdings.standingOf(entry, at);
    this.steady.from = Math.max(this.steady.from, from);
    this.steady.until = Math.min(this.steady.until, until);
    const group = getOrCreate(this.groups, holding.held.roles, () => {
      const created: Group = new Set();
      for (const node of holding.held.roles) addTo(this.groupsByRole, node, created);
      return created;
    });
    this.groupByUser.set(id, group.add(id));
  }
}
