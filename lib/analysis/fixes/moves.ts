import { mustGet, reach } from "../../base/collections";
import type { Engine } from "../../engine/engine";
import { candidatesFor, isEligible, type Admitted } from "../../engine/evaluate";
import { sentProperties } from "../../engine/facts";
import { seniorsOf, type CompiledRule, type RoleNode } from "../../engine/nodes";
import { spanOf } from "../../engine/periods";
import type { AccessRequest, Circumstances } from "../../engine/request";
import { taintedBy, type Breach } from "../../engine/resolve";
import { traceAttributes } from "../../engine/trace-attributes";
import type { NarrowingLayer, Reason } from "../../policy/model";
import { callerMaySet, type Attribute, type AttributeValue, type Scope } from "../../rules/attributes";
import { constantOf, namesRead, partsOf, type Expression, type Facts } from "../../rules/expression";
import { DAY, HOUR, isInstant, MINUTE } from "../../rules/instant";
import { heldListers, waysTo } from "../access/ways";
import { NO_SUPPOSITION, type RoleName, type Supposition } from "../simulation/supposition";
import { solveRule, type Setting } from "./rule-solutions";

/** One step towards being allowed. The first four change only the request, and the others the policy. */
export type Move =
  | { kind: "wait"; at: number }
  | { kind: "send"; scope: Scope; name: string; value: AttributeValue; within?: string }
  | { kind: "omit"; scope: Scope; name: string }
  | { kind: "activate"; roles: string[] }
  | { kind: "enable" }
  | { kind: "store"; scope: "user"; name: string; value: AttributeValue }
  | ({ kind: "assign" | "revoke" } & RoleName);

export interface Scenario {
  request: AccessRequest;
  circumstances: Circumstances & { at: number };
}

const withoutKey = (record: object | undefined, key: string) =>
  Object.fromEntries(Object.entries(record ?? {}).filter(([name]) => name !== key));

export function applyMoves(
  { request: original, circumstances }: Scenario,
  moves: Move[],
): Scenario & { supposition: Supposition } {
  const result = { request: original, circumstances: { ...circumstances }, supposition: { ...NO_SUPPOSITION } };
  const setProperties = (scope: Scope, properties: Record<string, unknown>) => {
    const part = ({ user: "subject", object: "resource", action: "action" } as const)[
      scope as Exclude<Scope, "context">
    ];
    result.request =
      scope === "context"
        ? { ...result.request, context: properties }
        : { ...result.request, [part]: { ...result.request[part], properties } };
  };
  for (const move of moves) {
    if (move.kind === "wait") result.circumstances.at = move.at;
    else if (move.kind === "send")
      setProperties(move.scope, { ...sentProperties(result.request, move.scope), [move.name]: move.value });
    else if (move.kind === "omit")
      setProperties(move.scope, withoutKey(sentProperties(result.request, move.scope), move.name));
    else if (move.kind === "activate") {
      setProperties("context", withoutKey(result.request.context ?? {}, "session"));
      result.circumstances.activeRoles = move.roles;
    } else if (move.kind === "enable") result.supposition.exists = true;
    else if (move.kind === "store") result.supposition.user = { ...result.supposition.user, [move.name]: move.value };
    else {
      const list = move.kind === "assign" ? "added" : "removed";
      result.supposition[list] = [...result.supposition[list], { layer: move.layer, name: move.name }];
    }
  }
  return result;
}

const MOST_ROLES_TRIED = 12;

const isStoredOfUser = (attribute: Attribute) => attribute.scope === "user" && !callerMaySet(attribute);

function moveOf({ attribute, value, within }: Setting): Move {
  const { scope, name } = attribute;
  return isStoredOfUser(attribute)
    ? { kind: "store", scope: "user", name, value }
    : { kind: "send", scope, name, value, within };
}

/** Finds the steps that could get a denied request past what stops it first. */
export class MoveFinder {
  isCutShort = false;

  constructor(private readonly engine: Engine) {}

  optionsFor(reason: Reason, { request, circumstances }: Scenario, admitted: Admitted | undefined): Move[][] {
    switch (reason) {
      case "unknown_user":
      case "user_disabled":
        return [[{ kind: "enable" }]];
      case "no_session":
        return [[{ kind: "activate", roles: [] }]];
      case "unknown_permission":
        return [];
      case "bad_attribute":
        return [
          traceAttributes(this.engine.graph.vocabulary, request, {})
            .filter(({ source }) => source === "invalid")
            .map(({ scope, name }) => ({ kind: "omit", scope, name })),
        ];
      case "no_static_role":
        return this.staticOptions(admitted!, circumstances);
      default:
        return this.first(
          candidatesFor(admitted!.permission, reason === "no_dynamic_role" ? "dynamic" : "object"),
          (node) => !isEligible(node, admitted!, this.engine.directory),
        ).flatMap((node) => this.narrowingOptions(node, admitted!));
    }
  }

  /** The most promising few: those that fail the test come first. */
  private first(nodes: Iterable<RoleNode>, isWorse: (node: RoleNode) => boolean = () => false): RoleNode[] {
    const all = [...nodes].sort((left, right) => Number(isWorse(left)) - Number(isWorse(right)));
    this.isCutShort ||= all.length > MOST_ROLES_TRIED;
    return all.slice(0, MOST_ROLES_TRIED);
  }

  private staticOptions(admitted: Admitted, { at }: Scenario["circumstances"]): Move[][] {
    const { entry, holding, permission } = admitted;
    const listers = heldListers(holding, permission);
    if (listers.length > 0) {
      const whole = waysTo(this.engine, entry, permission, at).flatMap(({ session }) => (session ? [session] : []));
      const sessions = [...whole.slice(0, MOST_ROLES_TRIED), ...this.first(listers).map(({ name }) => [name])];
      return sessions.map((roles) => [{ kind: "activate", roles }]);
    }
    const giving = reach(permission.listedBy.static, seniorsOf);
    const named = [...entry.memberships.filter(({ layer }) => layer === "static"), ...entry.borrowed];
    const starts = named
      .filter(({ role }) => giving.has(mustGet(this.engine.graph.roles.static, role)))
      .flatMap(({ periods }) => periods.map((period) => spanOf(period).from));
    const unheld = this.first(giving).filter((node) => !holding.held.roots.includes(node));
    return [
      ...starts.filter((start) => start > at).map((start): Move[] => [{ kind: "wait", at: start }]),
      ...(holding.held.roots.some((root) => giving.has(root)) ? this.revocations(admitted, holding.held.breaches) : []),
      ...unheld.map(({ name }): Move[] => [{ kind: "assign", layer: "static", name }]),
      ...unheld.flatMap(({ rule }) => (rule ? this.byStoring(rule, admitted.facts) : [])),
    ];
  }

  /** A role that comes by rule is a fact about the user, so only assigned and lent ones are offered. */
  private revocations({ entry, holding }: Admitted, breaches: readonly Breach[]): Move[][] {
    const tainted = taintedBy(breaches);
    const byRule = this.engine.holdings.rootsByRule(entry);
    return holding.held.roots
      .filter((root) => tainted.has(root) && !byRule.has(root))
      .map(({ name }) => [{ kind: "revoke", layer: "static", name }]);
  }

  private narrowingOptions(node: RoleNode, admitted: Admitted): Move[][] {
    const { facts, holding, active } = admitted;
    const bar = holding.barred.get(node);
    const paired = this.first(node.pairedWith).map((other): Move[] =>
      holding.held.roles.has(other)
        ? [{ kind: "activate", roles: [...active.kept.map(({ name }) => name), other.name] }]
        : [{ kind: "assign", layer: "static", name: other.name }],
    );
    const eligibility: Move[][] = isEligible(node, admitted, this.engine.directory)
      ? [[]]
      : [[{ kind: "assign", layer: node.role.layer as NarrowingLayer, name: node.name }], ...paired];
    const stages = [bar ? this.revocations(admitted, [bar]) : [[]], eligibility, this.conditionOptions(node, facts)];
    return stages.reduce((options, stage) => options.flatMap((start) => stage.map((moves) => [...start, ...moves])));
  }

  private conditionOptions({ rule, inSchedule }: RoleNode, facts: Admitted["facts"]): Move[][] {
    const instants = [...laterInstants(facts.now, inSchedule, rule?.expression)];
    const waitUntil = (at: number): Move[] => (at === facts.now ? [] : [{ kind: "wait", at }]);
    const byWaiting = instants.find((now) => !rule || rule.evaluate({ ...facts, now }) === true);
    const [soonest] = instants;
    if (!rule || soonest === undefined || byWaiting === soonest)
      return byWaiting === undefined ? [] : [waitUntil(byWaiting)];
    const then = { ...facts, now: soonest };
    const solutions = [...this.solve(rule, then, callerMaySet), ...this.byStoring(rule, then)];
    const byValues = solutions.map((moves) => [...waitUntil(soonest), ...moves]);
    return [...(byWaiting === undefined ? [] : [waitUntil(byWaiting)]), ...byValues];
  }

  /** Changes to the user's stored attributes, with what must be sent besides. The object is taken as it is. */
  private byStoring(rule: CompiledRule, facts: Facts): Move[][] {
    const isKnownOfObject = ({ scope, slot }: Setting["attribute"]) =>
      scope === "object" && facts.object[slot] !== undefined;
    const mayChange = (attribute: Setting["attribute"]) =>
      isStoredOfUser(attribute) || (callerMaySet(attribute) && !isKnownOfObject(attribute));
    if (!namesRead(rule.expression).some((name) => name.startsWith("user."))) return [];
    return this.solve(rule, facts, mayChange).filter((moves) => moves.some(({ kind }) => kind === "store"));
  }

  private solve(rule: CompiledRule, facts: Facts, mayChange: (attribute: Setting["attribute"]) => boolean): Move[][] {
    const { solutions, isCutShort } = solveRule(rule, facts, this.engine.graph.vocabulary, mayChange);
    this.isCutShort ||= isCutShort;
    return solutions.map((settings) => settings.map(moveOf));
  }
}

/** From now on, the instants inside a schedule at which something may have changed. */
function* laterInstants(
  now: number,
  inSchedule: RoleNode["inSchedule"],
  rule: Expression | undefined,
): Iterable<number> {
  const readsTime = rule !== undefined && namesRead(rule).includes("now");
  const named = readsTime
    ? partsOf(rule).flatMap((part) =>
        part.type === "timestamp" ? [(constantOf(part) as number | undefined) ?? -Infinity] : [],
      )
    : [];
  for (const start of [
    now,
    ...named
      .flatMap((instant) => [instant, instant + MINUTE])
      .filter((instant) => instant > now)
      .sort((left, right) => left - right),
  ]) {
    let wasInside = false;
    for (let at = start; at < start + 8 * DAY && isInstant(at); at = (Math.floor(at / MINUTE) + 1) * MINUTE) {
      const isInside = inSchedule?.(at) ?? true;
      if (isInside && (!wasInside || at % (HOUR / 4) === 0)) yield at;
      if (isInside && !readsTime) return;
      wasInside = isInside;
    }
  }
}
