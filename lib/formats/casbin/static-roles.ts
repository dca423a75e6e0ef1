import { addTo, mustGet } from "../../base/collections";
import { joinFew, quote } from "../../base/text/phrases";
import { RoleBook, type Entry } from "../role-book";
import type { Report } from "../report";
import { keyOfTest } from "./conditions";
import type { Grant, NamedHolder, Target } from "./grants";
import { DEEPEST, follow, type Edges } from "./links";
import type { Names } from "./names";
import { ruleFor } from "./patterns/cel";
import type { TextTest } from "./patterns/text-test";
import type { CasbinPolicy } from "./policy";
import { roleName } from "./role-names";

/** The roles among which one set of links holds. */
type Scope = Pick<NamedHolder, "through" | "domain">;

type NamedGrant = Grant & { holder: NamedHolder };

/** A static role, with the operations that it gives on each target. */
export interface GrantingRole {
  name: string;
  operationsByTarget: Map<Target, string[]>;
}

const keyOfScope = ({ through, domain }: Scope) => JSON.stringify([through, domain]);

/**
 * Each subject becomes a static role, and with domains one for each domain. Until `finish`, a role's permissions are
 * kept by target instead of by type, so that patterns and domains go along wherever a role takes over another's grants.
 */
export class StaticRoles {
  private readonly book = new RoleBook();
  private readonly targets = new Map<string, Target>();
  /** For the roles that are held without membership. */
  private readonly holdings = new Map<string, { everyone: true } | { rule?: string }>();
  private readonly flattenedUsers = new Set<string>();

  constructor(
    private readonly policy: CasbinPolicy,
    private readonly names: Names,
  ) {
    for (const user of names.users) this.book.users.set(user, {});
  }

  add(grants: Grant[]): void {
    const scopes = new Map<string, Scope>();
    const grantsByScope = new Map<string, NamedGrant[]>();
    for (const grant of grants) {
      const { holder } = grant;
      if (holder.kind !== "name" || holder.name === "") continue;
      scopes.set(keyOfScope(holder), holder);
      addTo(grantsByScope, keyOfScope(holder), { ...grant, holder });
    }
    for (const scope of this.scopesOfLinks()) scopes.set(keyOfScope(scope), scope);
    for (const [key, scope] of scopes) this.addScope(scope, grantsByScope.get(key) ?? []);
    for (const grant of grants) {
      const { holder } = grant;
      if (holder.kind === "users") this.give(() => this.roleOfUsers(holder.test), grant);
    }
  }

  finish(report: Report) {
    if (this.flattenedUsers.size > 0) {
      const users = joinFew([...this.flattenedUsers].map(quote));
      report.notes.push(`Casbin follows ${DEEPEST} links at most, so what it gives ${users} is in a flattened role.`);
    }
    this.book.breakCycles(report);
    const granting = [...this.book.roles.values()].map((role) => this.resolveTargets(role));
    const document = this.book.document();
    const staticRoles = Object.entries(document.staticRoles).map(([name, role]) => [
      name,
      { ...role, ...this.holdings.get(name) },
    ]);
    return { document: { ...document, staticRoles: Object.fromEntries(staticRoles) }, granting };
  }

  /** So that memberships come over even where no line gives them anything yet. */
  private scopesOfLinks(): Scope[] {
    const { model, links } = this.policy;
    return model.subjectLookups.flatMap((through) =>
      mustGet(links, through)
        .domains.filter((domain) => domain !== undefined || !model.hasDomains)
        .map((domain) => ({ through, domain })),
    );
  }

  private addScope(scope: Scope, grants: NamedGrant[]): void {
    const { through, domain } = scope;
    for (const grant of grants) this.give(() => this.roleOf(grant.holder.name, scope), grant);
    const granted = new Set(grants.map(({ holder }) => holder.name));
    const edges: Edges = through ? mustGet(this.policy.links, through).groupsByName(domain) : new Map();

    for (const subject of new Set([...granted, ...edges.keys()])) {
      const juniors = edges.get(subject) ?? [];
      const needsOwnRole = granted.has(subject) || this.names.roles.has(subject);
      if (needsOwnRole)
        for (const junior of juniors) this.roleOf(subject, scope).juniors.add(this.roleOf(junior, scope));
      if (!this.names.users.has(subject)) continue;
      const { reached, isCutOff } = follow(edges, subject);
      if (isCutOff) this.flatten(subject, reached, scope);
      else for (const name of needsOwnRole ? [subject] : juniors) this.book.assign(this.roleOf(name, scope), subject);
    }
  }

  /** Our inheritance has no limit, and would give this user more than Casbin does. */
  private flatten(user: string, reached: string[], scope: Scope): void {
    const flat = this.roleOf(user, scope, " (flattened)");
    for (const name of reached) flat.grantAllOf(this.roleOf(name, scope));
    this.book.assign(flat, user);
    this.flattenedUsers.add(user);
  }

  private roleOf(subject: string, scope: Scope, suffix = ""): Entry {
    // Beside the role that links lead to, there may be one for what the matcher gives to that name alone.
    const isAlone = scope.through === undefined && this.isLinked(subject);
    const name = `${subject}${scope.domain === undefined ? "" : `@${scope.domain}`}`;
    const key = JSON.stringify([subject, keyOfScope(scope), suffix]);
    return this.book.role(`${name}${isAlone ? " (alone)" : suffix}`, key);
  }

  private isLinked(subject: string): boolean {
    const { model, links } = this.policy;
    return model.subjectLookups.some((through) => mustGet(links, through).names.has(subject));
  }

  private roleOfUsers(test: TextTest | undefined): Entry {
    const name = test ? roleName(`users matching ${test.written}`) : "everyone";
    const role = this.book.role(name, JSON.stringify(keyOfTest(test)));
    role.description = test ? `The users whose ids match ${test.written}.` : "What Casbin allows any subject.";
    this.holdings.set(role.name, test ? { rule: ruleFor({ "user.id": [test] }) } : { everyone: true });
    return role;
  }

  /** A grant that gives nothing makes no role. */
  private give(roleOf: () => Entry, { targets, operations, isUnlimited }: Grant): void {
    if (targets.length === 0 || operations.length === 0) return;
    const role = roleOf();
    if (isUnlimited) role.description ??= "A superuser, whom Casbin allows any action on any object.";
    for (const target of targets) {
      const key = JSON.stringify([target.type, keyOfTest(target.object), keyOfTest(target.domain)]);
      if (!this.targets.has(key)) this.targets.set(key, target);
      for (const operation of operations) role.grant(key, operation);
    }
  }

  /** Turns the role's permissions into ones on types. */
  private resolveTargets(role: Entry): GrantingRole {
    const operationsByTarget = new Map<Target, string[]>();
    for (const [key, operations] of role.permissions)
      operationsByTarget.set(mustGet(this.targets, key), [...operations]);
    role.permissions.clear();
    for (const [{ type }, operations] of operationsByTarget)
      for (const operation of operations) role.grant(type, operation);
    return { name: role.name, operationsByTarget };
  }
}
