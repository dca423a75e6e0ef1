import { reach } from "../../base/collections";
import { nfc } from "../../base/text/unicode";
import { finish, type Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { inspect } from "../../engine/evaluate";
import { juniorsOf } from "../../engine/nodes";
import { breachesIn } from "../../engine/resolve";
import type { Change } from "../../policy/changes";
import type { Permission } from "../../policy/model";
import { isPolicyError } from "../../policy/problems";
import { conflictsCausedBy } from "../conflicts/conflicts";
import { findImpactInSteps, rowsOf } from "../impact/impact";
import { changesFor } from "../simulation/supposition";
import { applyMoves, MoveFinder, type Move, type Scenario } from "./moves";

export interface Fix {
  moves: Move[];
  /** What else it would give, or widen. A change to the request alone gives nothing. */
  alsoGrants: Permission[];
  takesAway: Permission[];
}

export interface Fixes {
  fixes: Fix[];
  /** Whether there may be others that were not tried, or are not listed. */
  isCutShort: boolean;
}

const MOST_RUNS = 600;
const MOST_MOVES = 7;
const MOST_FIXES = 8;

const keyOf = (moves: Move[]) =>
  moves
    .map((move) => JSON.stringify(move))
    .sort()
    .join();

/** A later move replaces an earlier one that sets the same thing. */
function combined(moves: Move[]): Move[] {
  const targetOf = (move: Move) =>
    "scope" in move ? `${move.scope}.${move.name}` : "layer" in move ? `${move.layer} ${move.name}` : move.kind;
  return [...new Map(moves.map((move) => [targetOf(move), move])).values()];
}

/** The smallest changes that would allow a denied request. Give it an engine of its own, focused on the user. */
export function* findFixesInSteps(engine: Engine, scenario: Scenario): Work<Fixes> {
  const search = new Search(engine, scenario);
  const finder = new MoveFinder(engine);
  const queue = new Map<string, Move[]>([["", []]]);
  const found = new Map<string, Move[]>();
  let runs = 0;
  for (const moves of queue.values()) {
    if (++runs > MOST_RUNS) break;
    const options = search.within(moves, (moved) => {
      const { reason, admitted } = inspect(engine, moved.request, moved.circumstances);
      return reason ? finder.optionsFor(reason, moved, admitted) : "allowed";
    });
    if (options === "allowed") {
      const fewest = search.withoutNeedless(moves);
      if (fewest.length > 0 && search.isSound(fewest)) found.set(keyOf(fewest), fewest);
    } else {
      for (const option of options ?? []) {
        const next = combined([...moves, ...option]);
        if (next.length <= MOST_MOVES && !queue.has(keyOf(next))) queue.set(keyOf(next), next);
      }
    }
    yield runs / Math.min(MOST_RUNS, queue.size);
  }

  const fixes: Fix[] = [];
  for (const moves of found.values()) {
    fixes.push(search.describe(moves));
    yield 1;
  }
  // Pretending that the object is another is the least likely to be what is wanted.
  const costOf = ({ moves, alsoGrants, takesAway }: Fix) => [
    alsoGrants.length,
    moves.filter((move) => "scope" in move && move.scope === "object").length,
    takesAway.length,
    moves.length,
  ];
  fixes.sort(
    (left, right) =>
      costOf(left)
        .map((cost, index) => cost - costOf(right)[index]!)
        .find((difference) => difference !== 0) ?? 0,
  );
  return {
    fixes: fixes.slice(0, MOST_FIXES),
    isCutShort: finder.isCutShort || runs > MOST_RUNS || fixes.length > MOST_FIXES,
  };
}

class Search {
  private readonly userId: string;

  constructor(
    private readonly engine: Engine,
    private readonly scenario: Scenario,
  ) {
    this.userId = nfc(scenario.request.subject.id);
  }

  private changesOf(moves: Move[]): Change[] | undefined {
    try {
      return changesFor(
        this.engine,
        this.userId,
        this.scenario.request.resource,
        applyMoves(this.scenario, moves).supposition,
      );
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

  /** It breaks no constraint that was whole, now or later, and any session that it names could really be opened. */
  isSound(moves: Move[]): boolean {
    const wasBroken = this.brokenConstraints(this.scenario);
    const mayStayBroken = (name: string) =>
      wasBroken.includes(name) &&
      !(moves.some(({ kind }) => kind === "activate") && this.engine.policy.constraint.get(name)!.scope === "session");
    const staysWhole = this.within(moves, (moved) => this.brokenConstraints(moved).every(mayStayBroken));
    return (
      !!staysWhole &&
      conflictsCausedBy(this.engine, this.changesOf(moves)!, this.scenario.circumstances.at).length === 0
    );
  }

  describe(moves: Move[]): Fix {
    const changes = this.changesOf(moves)!;
    const { request, circumstances } = applyMoves(this.scenario, moves);
    const rows =
      changes.length === 0
        ? []
        : [...rowsOf(finish(findImpactInSteps(this.engine, this.engine.fork(changes), changes, circumstances.at)))];
    const others = rows.filter(
      ({ user, type, operation }) =>
        user === this.userId && !(type === nfc(request.resource.type) && operation === nfc(request.action.name)),
    );
    const permissions = (isLoss: boolean) =>
      others.filter(({ effect }) => (effect === "lost") === isLoss).map(({ type, operation }) => ({ type, operation }));
    return { moves, alsoGrants: permissions(false), takesAway: permissions(true) };
  }
}
