// What one more role would do for one user.
import { mustGet, reach } from "../../base/collections";
import type { Engine } from "../../engine/engine";
import { juniorsOf, type RoleNode } from "../../engine/nodes";
import { spanOf } from "../../engine/periods";
import { planPeriodEdits } from "../../policy/edits/periods";
import type { Period, Permission } from "../../policy/model";
import { formatInstant } from "../../rules/instant";
import { accessOf, needsOverride, permissionsInReach, type Access } from "../access/effective";
import { momentsFrom } from "../access/timeline";
import { signatureOf, UNCONDITIONAL, waysInWords } from "../access/ways";

export interface Gain extends Permission {
  effect: "gained" | "changed" | "lost";
  /** The conditions in words. Absent where there is no access, or it is unconditional. */
  before?: string;
  after?: string;
  /** Set where it differs only from a later instant, as when what they have now runs out. */
  from?: string;
}

/** A permission, perhaps on one object. */
export interface Need extends Permission {
  object?: string;
}

export function conditionsOf(engine: Engine, { ways }: Access): string | undefined {
  const words = ways.length === 0 ? UNCONDITIONAL : waysInWords(engine, ways);
  return words === UNCONDITIONAL ? undefined : words;
}

/** One user, as they are and with one more period of a role. */
export class Supposal {
  private readonly before: Engine;
  private readonly after: Engine;

  constructor(
    engine: Engine,
    private readonly grant: { user: string; role: string; add: Period },
    need?: Need,
  ) {
    this.before = engine.focusOn(grant.user, { type: need?.type ?? "", id: need?.object ?? "" });
    this.after = this.before.fork(planPeriodEdits(this.before.policy, [grant]).changes);
  }

  private get start(): number {
    return spanOf(this.grant.add).from;
  }

  private accessIn(engine: Engine, { type, operation, object }: Need, at: number): Access | undefined {
    const permission = engine.graph.findPermission(type, operation);
    return permission && accessOf(engine, mustGet(engine.directory.users, this.grant.user), permission, at, object);
  }

  private gainAt({ type, operation }: Permission, at: number): Gain | undefined {
    const before = this.accessIn(this.before, { type, operation }, at);
    const after = this.accessIn(this.after, { type, operation }, at);
    if (!before || !after || signatureOf(before.ways) === signatureOf(after.ways)) return undefined;
    const effect = before.ways.length === 0 ? "gained" : after.ways.length === 0 ? "lost" : "changed";
    const from = at > this.start ? formatInstant(at) : undefined;
    return {
      type,
      operation,
      effect,
      from,
      before: conditionsOf(this.before, before),
      after: conditionsOf(this.after, after),
    };
  }

  /** Each permission at the first instant of the period at which it differs. */
  gains(): Gain[] {
    const entry = mustGet(this.after.directory.users, this.grant.user);
    const moments = momentsFrom(this.after, entry, this.start).filter((at) => at < spanOf(this.grant.add).until);
    const permissions = new Set(moments.flatMap((at) => permissionsInReach(this.after, entry, at)));
    return [...permissions].flatMap((permission) =>
      moments.flatMap((at) => this.gainAt(permission, at) ?? []).slice(0, 1),
    );
  }

  private get brought(): RoleNode[] {
    return [...reach([mustGet(this.after.graph.roles.static, this.grant.role)], juniorsOf)];
  }

  /** The roles that it brings and that the user could then lend on. */
  lendable(): string[] {
    return this.brought.filter(({ role }) => role.delegable).map(({ name }) => name);
  }

  lists({ type, operation }: Permission): boolean {
    const listers = this.after.graph.findPermission(type, operation)?.listedBy.static;
    return this.brought.some((node) => listers?.has(node));
  }

  /** Undefined unless it opens a way to this that the user lacks. It must get through all three layers. */
  meets(need: Need): { conditions?: string; worksNow: boolean } | undefined {
    const before = this.accessIn(this.before, need, this.start);
    const after = this.accessIn(this.after, need, this.start);
    if (!before || !after || needsOverride(this.after, after)) return undefined;
    const had = new Set(before.ways.map((way) => signatureOf([way])));
    const opened = after.ways.filter((way) => !had.has(signatureOf([way])));
    const isOnlyNarrower = before.state !== "blocked" && before.state !== "session" && after.state === "session";
    if (opened.length === 0 || isOnlyNarrower) return undefined;
    const worksNow = opened.some(
      ({ session, dynamic }) => !session && dynamic?.node.inSchedule?.(this.start) !== false,
    );
    return { conditions: conditionsOf(this.after, after), worksNow };
  }
}
