import { reach, shortestPath } from "../base/collections";
import { nfc } from "../base/text/unicode";
import { nfcOfName } from "../policy/limits";
import { findObject, settingsOf, type NarrowingLayer, type Reason } from "../policy/model";
import type { Layer } from "../rules/attributes";
import { explainRule } from "../rules/explain";
import { formatInstant } from "../rules/instant";
import { minuteOfWeek, weekSpans } from "../rules/schedule";
import { scheduleInWords } from "../rules/words";
import { findZone } from "../rules/zone";
import type { UserEntry } from "./directory";
import type { Admitted, CompiledPolicy, Observer } from "./evaluate";
import { describeBreach, membershipGrounds, staticRoleDescriber } from "./grounds";
import { juniorsOf, seniorsOf, type RoleNode } from "./nodes";
import { namesSession, type AccessRequest, type Circumstances } from "./request";
import {
  STEPS,
  type Ground,
  type NarrowingLayerTrace,
  type NarrowingRoleTrace,
  type Outcome,
  type ScheduleTrace,
  type SessionTrace,
  type StaticLayerTrace,
  type Step,
  type Trace,
} from "./trace";
import { traceAttributes } from "./trace-attributes";

/** A trace lists this many roles of a layer, the decisive ones first, and counts the rest. */
const MOST_ROLES = 50;
const MOST_UNHELD_ROLES = 8;

/** Sorts by a list of tests: what passes an earlier test comes first. */
function ranked<T>(items: Iterable<T>, tests: ((item: T) => boolean)[]): T[] {
  const rank = (item: T) => tests.reduce((sum, test) => sum * 2 + (test(item) ? 0 : 1), 0);
  return [...items]
    .map((item) => ({ item, rank: rank(item) }))
    .sort((left, right) => left.rank - right.rank)
    .map(({ item }) => item);
}

/** Records what evaluate does, and puts it into a Trace. */
export class Tracer implements Observer {
  private entry?: UserEntry;
  private admission?: Admitted;
  private readonly passed = { static: false, dynamic: false, object: false };
  private readonly tried = { dynamic: new Map<RoleNode, boolean>(), object: new Map<RoleNode, boolean>() };

  constructor(
    private readonly compiled: CompiledPolicy,
    private readonly request: AccessRequest,
    private readonly circumstances: Circumstances & { at: number },
  ) {}

  foundUser(entry: UserEntry): void {
    this.entry = entry;
  }

  admitted(admission: Admitted): void {
    this.admission = admission;
  }

  triedRole(layer: NarrowingLayer, node: RoleNode, holds: boolean): void {
    this.tried[layer].set(node, holds);
  }

  triedLayer(layer: Layer, passed: boolean): void {
    this.passed[layer] = passed;
  }

  finish(reason: Reason | undefined): Trace {
    const { compiled, request, admission, entry } = this;
    const type = nfcOfName(request.resource.type);
    const objectId = nfc(request.resource.id);
    const stored = findObject(compiled.policy, type, objectId);
    const outcomes = this.outcomes(reason);
    return {
      at: formatInstant(this.circumstances.at),
      reason,
      steps: STEPS.map((step) => ({ step, outcome: outcomes[step] ?? "not_reached" })),
      subject: {
        type: request.subject.type,
        id: nfcOfName(request.subject.id),
        name: entry?.user.name,
        isOurType: compiled.graph.subjectTypes.includes(nfcOfName(request.subject.type)),
      },
      permission: { type, operation: nfcOfName(request.action.name) },
      object: { id: objectId, isStored: stored !== undefined },
      session: this.session(reason),
      attributes: traceAttributes(compiled.graph.vocabulary, request, {
        user: entry?.user.attributes,
        object: stored?.attributes,
      }),
      layers: admission && {
        static: this.staticLayer(admission),
        dynamic: this.narrowingLayer("dynamic", admission),
        object: this.narrowingLayer("object", admission),
      },
    };
  }

  private outcomes(reason: Reason | undefined): Partial<Record<Step, Outcome>> {
    const end = reason ? ({ 6: "failed" } as const) : ({ 5: "passed" } as const);
    if (reason === "unknown_user" || reason === "user_disabled") return { 1: "failed", ...end };
    if (!this.admission) return { 1: "passed", 2: "failed", ...end };
    const { guarded } = this.admission.permission;
    const of = (layer: Layer): Outcome =>
      layer !== "static" && !guarded[layer] ? "unguarded" : this.passed[layer] ? "passed" : "failed";
    return {
      1: "passed",
      2: "passed",
      "3a": "passed",
      "3b": of("static"),
      "3c": of("dynamic"),
      4: of("object"),
      ...end,
    };
  }

  private session(reason: Reason | undefined): SessionTrace {
    const isNamed = namesSession(this.request);
    if (reason === "no_session") return { kind: isNamed ? "invalid" : "none" };
    const { activeRoles, session } = this.circumstances;
    const roles = activeRoles ?? (isNamed ? session?.roles : undefined);
    if (!roles) return { kind: isNamed ? "invalid" : this.compiled.graph.sessionsRequired ? "none" : "implicit" };
    const chosen = new Set(this.admission?.active.roots.map(({ name }) => name) ?? roles);
    return {
      kind: activeRoles ? "chosen" : "live",
      roles,
      ignored: roles.filter((name) => !chosen.has(nfcOfName(name))),
    };
  }

  private pathFrom(node: RoleNode): string[] | undefined {
    const listers = this.admission!.permission.listedBy[node.role.layer];
    return shortestPath([node], juniorsOf, (other) => listers.has(other))?.map(({ name }) => name);
  }

  private staticLayer({ entry, holding, active, permission, facts }: Admitted): StaticLayerTrace {
    const giving = reach(permission.listedBy.static, seniorsOf);
    const own = ranked(new Set([...active.roots, ...holding.held.roots].sort((left, right) => left.id - right.id)), [
      (node) => giving.has(node),
      (node) => active.kept.includes(node),
    ]);
    // After a failure, the roles that would have served say most, above all one whose time has run out.
    const named = new Set(
      [...entry.memberships.filter(({ layer }) => layer === "static"), ...entry.borrowed].map(({ role }) => role),
    );
    const others = this.passed.static
      ? []
      : [...giving].filter((node) => !own.includes(node) && !holding.held.roles.has(node));
    const shown = [
      ...own.slice(0, MOST_ROLES),
      ...ranked(others, [({ name }) => named.has(name)]).slice(0, MOST_UNHELD_ROLES),
    ];
    const describe = staticRoleDescriber(this.compiled, entry, holding, active, facts.now);
    return {
      passed: this.passed.static,
      roles: shown.map((node) => ({ ...describe(node), path: giving.has(node) ? this.pathFrom(node) : undefined })),
      omitted: own.length + others.length - shown.length,
    };
  }

  private narrowingLayer(layer: NarrowingLayer, admission: Admitted): NarrowingLayerTrace {
    const { entry, active, facts, permission } = admission;
    const candidates = [...this.tried[layer]].map(([node, holds]) => {
      const paired = node.pairedWith.map((other): Ground => ({
        kind: "paired",
        staticRole: other.name,
        holds: active.roles.has(other),
      }));
      const grounds = [...membershipGrounds(entry, node, facts.now), ...paired];
      return { node, holds, grounds, isEligible: grounds.some((ground) => ground.holds) };
    });
    const shown = ranked(candidates, [({ holds }) => holds, ({ isEligible }) => isEligible]).slice(0, MOST_ROLES);
    const roles = shown.map(({ node, ...standing }): NarrowingRoleTrace => {
      const bar = admission.holding.barred.get(node);
      return {
        name: node.name,
        ...standing,
        barredBy: bar && describeBreach(bar, admission.holding.held.roots),
        schedule: this.schedule(node, facts.now),
        rule: node.rule && explainRule(node.rule.expression, facts),
        path: this.pathFrom(node)!,
      };
    });
    return {
      passed: this.passed[layer],
      guarded: permission.guarded[layer],
      roles,
      omitted: candidates.length - roles.length,
    };
  }

  private schedule({ role: { schedule }, inSchedule }: RoleNode, at: number): ScheduleTrace | undefined {
    if (!schedule) return undefined;
    const timezone = schedule.timezone ?? settingsOf(this.compiled.policy).timezone;
    const minute = minuteOfWeek(at, findZone(timezone)!);
    return { timezone, words: scheduleInWords(schedule), spans: weekSpans(schedule), minute, holds: inSchedule!(at) };
  }
}
