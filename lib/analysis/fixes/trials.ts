import { reach } from "../../base/collections";
import { nfc } from "../../base/text/unicode";
import type { Engine } from "../../engine/engine";
import { juniorsOf } from "../../engine/nodes";
import { breachesIn } from "../../engine/resolve";
import type { Change } from "../../policy/changes";
import { isPolicyError } from "../../policy/problems";
import { momentsFrom } from "../access/timeline";
import { conflictsCausedBy } from "../conflicts/conflicts";
import { changesFor } from "../simulation/supposition";
import { applyMoves, type Move, type Scenario } from "./moves";

/** Tries moves out on one denied request. */
export class Trials {
  readonly userId: string;

  constructor(
    private readonly engine: Engine,
    private readonly scenario: Scenario,
  ) {
    this.userId = nfc(scenario.request.subject.id);
  }

  /** Undefined where the moves make no valid policy. */
  changesOf(moves: Move[]): Change[] | undefined {
    const { supposition } = applyMoves(this.scenario, moves);
    try {
      return changesFor(this.engine, this.userId, this.scenario.request.resource, supposition);
    } catch (error) {
      // Without the move that adds a user, those that assign them a role make no policy.
      if (isPolicyError(error)) return undefined;
      throw error;
    }
  }

  within<Answer>(moves: Move[], question: (scenario: Scenario) => Answer): Answer | undefined {
    const changes = this.changesOf(moves);
    return changes && this.engine.suppose(changes, () => question(applyMoves(this.scenario, moves)));
  }

  withoutNeedless(moves: Move[]): Move[] {
    const allows = (fewer: Move[]) =>
      this.within(fewer, ({ request, circumstances }) => this.engine.allows(request, circumstances));
    const fewer = moves.map((_, index) => moves.toSpliced(index, 1)).find(allows);
    return fewer ? this.withoutNeedless(fewer) : moves;
  }

  /** It breaks no constraint that was whole, now or later, and any session that it names could really be opened. */
  isSound(moves: Move[]): boolean {
    const wasBroken = this.brokenConstraints(this.scenario);
    const namesSession = moves.some(({ kind }) => kind === "activate");
    const mayStayBroken = (name: string) =>
      wasBroken.includes(name) && !(namesSession && this.engine.policy.constraint.get(name)?.scope === "session");
    if (!this.within(moves, (moved) => this.brokenConstraints(moved).every(mayStayBroken))) return false;
    if (moves.some(({ kind }) => kind === "store") && this.addsConflicts(moves)) return false;
    return conflictsCausedBy(this.engine, this.changesOf(moves) ?? [], this.scenario.circumstances.at).length === 0;
  }

  private brokenConstraints({ circumstances: { at, activeRoles, session } }: Scenario): string[] {
    const entry = this.engine.directory.users.get(this.userId);
    if (!entry) return [];
    const holding = this.engine.holdings.of(entry, at);
    const chosen = activeRoles ?? session?.roles;
    const active = chosen ? this.engine.holdings.activate(holding, chosen) : holding.implicit;
    return [
      ...holding.held.breaches,
      ...active.breaches,
      ...breachesIn(reach(holding.held.roots, juniorsOf), undefined),
    ].map(({ node }) => node.constraint.name);
  }

  /** No write of an attribute is ever refused, so what it does to the user and their borrowers is looked at here. */
  private addsConflicts(moves: Move[]): boolean {
    const { engine } = this;
    const { users } = engine.directory;
    const borrowers = users.get(this.userId)?.lent.map(({ to }) => to) ?? [];
    const checks = [this.userId, ...borrowers].flatMap((id) => {
      const entry = users.get(id);
      return entry ? momentsFrom(engine, entry, this.scenario.circumstances.at).map((at) => ({ entry, at })) : [];
    });
    const conflicts = () =>
      checks.flatMap(({ entry, at }) =>
        engine.holdings
          .of(entry, at)
          .held.breaches.map(({ node }) => JSON.stringify([entry.id, at, node.constraint.name])),
      );
    const earlier = new Set(conflicts());
    return this.within(moves, conflicts)?.some((conflict) => !earlier.has(conflict)) ?? true;
  }
}
