import { getOrCreate } from "../base/collections";
import { forEachInSteps, type Work } from "../base/work";
import { changeOf, type Change } from "../policy/changes";
import { nfcOfName } from "../policy/limits";
import {
  entitiesOf,
  joinKey,
  type Delegation,
  type Membership,
  type Policy,
  type StoredObject,
  type User,
} from "../policy/model";
import type { Vocabulary } from "../rules/attributes";
import type { Values } from "../rules/expression";
import { NO_VALUES, storedValues } from "./facts";
import { spanOf, type Span } from "./periods";
import type { RoleIds } from "./role-ids";
import type { Standing } from "./standing";

export interface UserEntry {
  /**
   * The roles of the implicit session, once worked out, if the user is enabled and no period or bar bears on them.
   * Most decisions read nothing else of a user, and with many users each further step misses the processor's cache.
   */
  lastingRoles: RoleIds | undefined;
  readonly id: string;
  user: User;
  /** Of all three layers. */
  memberships: readonly Membership[];
  borrowed: readonly Delegation[];
  lent: readonly Delegation[];
  // The rest is worked out on first use, and dropped when what it rests on changes.
  values: Values | undefined;
  memberSpans: ReadonlyMap<string, Span[]> | undefined;
  standing: Standing | undefined;
}

interface ObjectEntry {
  object: StoredObject;
  values: Values | undefined;
}

function forgetStanding(entry: UserEntry): void {
  entry.standing = entry.lastingRoles = undefined;
}

/** Spelled out, since V8 would give a spread's result another shape, and decisions would slow. */
function copyOf(entry: UserEntry): UserEntry {
  const { lastingRoles, id, user, memberships, borrowed, lent, values, memberSpans, standing } = entry;
  return { lastingRoles, id, user, memberships, borrowed, lent, values, memberSpans, standing };
}

const NO_SPANS: ReadonlyMap<string, Span[]> = new Map();

const NONE: readonly never[] = [];

/** The users and objects, each with all that is said about it, kept up change by change. */
export class Directory {
  readonly users = new Map<string, UserEntry>();
  /** Those whose roles may have changed since Holders last looked. Unset until it first does. */
  changedUsers: Set<string> | undefined;
  private objects = new Map<string, Map<string, ObjectEntry>>();

  private constructor(private vocabulary: Vocabulary) {}

  static *buildInSteps(policy: Policy, vocabulary: Vocabulary): Work<Directory> {
    const directory = new Directory(vocabulary);
    for (const kind of ["user", "object", "membership", "delegation"] as const) {
      yield* forEachInSteps(entitiesOf(policy, kind).values(), (entity) =>
        directory.apply(changeOf(kind, undefined, entity)),
      );
    }
    return directory;
  }

  /** A copy with these changes made. What was worked out for the users whom they do not touch stays. */
  *changedInSteps(changes: readonly Change[], vocabulary: Vocabulary, keepsStandings: boolean): Work<Directory> {
    const copy = new Directory(vocabulary);
    const keepsValues = vocabulary === this.vocabulary;
    yield* forEachInSteps(this.users.values(), (original) => {
      const entry = copyOf(original);
      if (!keepsStandings) forgetStanding(entry);
      if (!keepsValues) entry.values = undefined;
      copy.users.set(entry.id, entry);
    });
    if (keepsValues && !changes.some(({ kind }) => kind === "object")) copy.objects = this.objects;
    else
      for (const ofType of this.objects.values())
        yield* forEachInSteps(ofType.values(), ({ object }) => copy.apply(changeOf("object", undefined, object)));
    yield* forEachInSteps(changes, (change) => change.kind === "user" && copy.apply(change));
    yield* forEachInSteps(changes, (change) => change.kind !== "user" && copy.apply(change));
    return copy;
  }

  findUser(id: string): UserEntry | undefined {
    return this.users.get(id) ?? this.users.get(nfcOfName(id));
  }

  userValues(entry: UserEntry): Values {
    return (entry.values ??= storedValues(this.vocabulary.user, entry.user.attributes));
  }

  objectValues(type: string, id: string): Values {
    const entry = this.objects.get(type)?.get(id);
    return entry ? (entry.values ??= storedValues(this.vocabulary.object, entry.object.attributes)) : NO_VALUES;
  }

  objectsOf(type: string): StoredObject[] {
    return Array.from(this.objects.get(type)?.values() ?? [], ({ object }) => object);
  }

  /** When the user is a member of the dynamic or object role with this key. */
  memberSpans(entry: UserEntry, roleKey: string): Span[] | undefined {
    if (!entry.memberSpans) {
      const narrowing = entry.memberships.filter(({ layer }) => layer !== "static");
      const spans = narrowing.map(({ layer, role, periods }) => [joinKey(layer, role), periods.map(spanOf)] as const);
      // Most users are members of static roles alone, and a map for each would double their memory.
      entry.memberSpans = spans.length > 0 ? new Map(spans) : NO_SPANS;
    }
    return entry.memberSpans.get(roleKey);
  }

  forgetStandings(): void {
    for (const entry of this.users.values()) forgetStanding(entry);
  }

  useVocabulary(vocabulary: Vocabulary): void {
    this.vocabulary = vocabulary;
    for (const entry of this.users.values()) entry.values = undefined;
    for (const ofType of this.objects.values()) for (const entry of ofType.values()) entry.values = undefined;
  }

  /** A user's own change must come before those of their memberships and delegations, unless it deletes them. */
  apply({ kind, before, after }: Change): void {
    if (kind === "object") {
      const { type, id } = (after ?? before)!;
      const ofType = getOrCreate(this.objects, type, () => new Map<string, ObjectEntry>());
      if (after) ofType.set(id, { object: after, values: undefined });
      else ofType.delete(id);
    } else if (kind === "user") {
      this.setUser((after ?? before)!.id, after);
    } else if (kind === "membership") {
      const { layer, role, user } = (after ?? before)!;
      this.update(user, (entry) => {
        const others = before
          ? entry.memberships.filter((other) => other.role !== role || other.layer !== layer)
          : entry.memberships;
        entry.memberships = others.concat(after ?? []);
      });
    } else if (kind === "delegation") {
      const { role, by, to } = (after ?? before)!;
      const replace = (list: readonly Delegation[]) =>
        list.filter((other) => other.role !== role || other.by !== by || other.to !== to).concat(after ?? []);
      this.update(by, (entry) => (entry.lent = replace(entry.lent)));
      this.update(to, (entry) => (entry.borrowed = replace(entry.borrowed)));
    }
  }

  private setUser(id: string, user: User | null): void {
    this.update(id, (entry) => {
      entry.user = user ?? entry.user;
      entry.values = undefined;
    });
    if (!user) this.users.delete(id);
    else if (!this.users.has(id)) {
      this.users.set(id, {
        lastingRoles: undefined,
        id,
        user,
        memberships: NONE,
        borrowed: NONE,
        lent: NONE,
        values: undefined,
        memberSpans: undefined,
        standing: undefined,
      });
    }
  }

  private update(id: string, edit: (entry: UserEntry) => void): void {
    this.changedUsers?.add(id);
    const entry = this.users.get(id);
    if (!entry) return;
    edit(entry);
    entry.memberSpans = undefined;
    forgetStanding(entry);
    // What someone borrows counts only while the lender holds it.
    for (const { to } of entry.lent) {
      this.changedUsers?.add(to);
      const borrower = this.users.get(to);
      if (borrower) forgetStanding(borrower);
    }
  }
}
