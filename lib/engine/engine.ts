import { getOrCreate, reach } from "../base/collections";
import { nfc } from "../base/text/unicode";
import { filterInSteps, finish, forEachInSteps, ITEMS_A_STEP, type Work } from "../base/work";
import { applyChangesInSteps, invertChanges, type Change } from "../policy/changes";
import { emptyPolicy, entitiesOf, findObject, KINDS, put, type Kind, type Policy } from "../policy/model";
import { vocabularyOf, type Layer } from "../rules/attributes";
import { Directory, type UserEntry } from "./directory";
import { evaluate, type CompiledPolicy } from "./evaluate";
import { Holdings } from "./holdings";
import { decisionOf, type AccessRequest, type Circumstances, type Decision } from "./request";
import { RoleGraph } from "./role-graph";
import { SortedLists } from "./sorted-lists";
import type { Trace } from "./trace";
import { Tracer } from "./tracer";

const AS_IT_COMES: Circumstances = {};
const IN_GRAPH: readonly Kind[] = ["settings", "attribute", "objectType", "role", "constraint"];
const touchesGraph = (changes: readonly Change[]) => changes.some(({ kind }) => IN_GRAPH.includes(kind));

/** This many take a few milliseconds. More are made in a copy, which can pause. */
export const MOST_APPLIED_IN_PLACE = 2000;

interface Parts {
  graph: RoleGraph;
  directory: Directory;
  holdings: Holdings;
}

/** Of these kinds only. Only its first step reads the original. */
function* copyChangedInSteps(original: Policy, kinds: readonly Kind[], changes: readonly Change[]): Work<Policy> {
  const policy = emptyPolicy();
  // Listing a Map is many times quicker than copying it.
  const contents = kinds.map((kind) => ({
    kind,
    keys: [...original[kind].keys()],
    values: [...original[kind].values()],
  }));
  for (const { kind, keys, values } of contents)
    yield* forEachInSteps(keys.keys(), (index) => entitiesOf(policy, kind).set(keys[index]!, values[index]!));
  yield* applyChangesInSteps(policy, yield* filterInSteps(changes, ({ kind }) => kinds.includes(kind)));
  return policy;
}

/** Takes what it can from the parts of a policy that these changes turned into this one. */
function* buildPartsInSteps(
  policy: Policy,
  earlier?: Omit<Parts, "directory">,
  changes: readonly Change[] = [],
): Work<Parts> {
  const graph = yield* buildGraphInSteps(policy, earlier?.graph, changes);
  const directory = yield* Directory.buildInSteps(policy, graph.vocabulary);
  return { graph, directory, holdings: new Holdings(graph, directory, earlier?.holdings) };
}

function* buildGraphInSteps(
  policy: Policy,
  earlier: RoleGraph | undefined,
  changes: readonly Change[],
): Work<RoleGraph> {
  if (earlier && !touchesGraph(changes)) return earlier;
  const known = changes.some(({ kind }) => kind === "attribute") ? undefined : earlier?.vocabulary;
  return yield* RoleGraph.buildInSteps(policy, known ?? vocabularyOf(policy.attribute.values()), earlier);
}

/** A valid policy, compiled. It takes the policy over: only this engine may change it from then on. */
export class Engine implements CompiledPolicy {
  graph: RoleGraph;
  holdings: Holdings;
  directory: Directory;
  sorted: SortedLists;
  private memos = new Map<string, unknown>();

  constructor(
    readonly policy: Policy,
    readonly clock: () => number,
    parts = finish(buildPartsInSteps(policy)),
  ) {
    this.graph = parts.graph;
    this.directory = parts.directory;
    this.holdings = parts.holdings;
    this.sorted = new SortedLists(policy);
  }

  static *compileInSteps(policy: Policy, clock: () => number): Work<Engine> {
    return new Engine(policy, clock, yield* buildPartsInSteps(policy));
  }

  allows(request: AccessRequest, circumstances = AS_IT_COMES): boolean {
    return evaluate(this, request, circumstances) === undefined;
  }

  decide(request: AccessRequest, circumstances = AS_IT_COMES): Decision {
    return decisionOf(evaluate(this, request, circumstances));
  }

  explain(request: AccessRequest, circumstances = AS_IT_COMES): Decision & { trace: Trace } {
    const fixed = { ...circumstances, at: circumstances.at ?? this.clock() };
    const tracer = new Tracer(this, request, fixed);
    const reason = evaluate(this, request, fixed, tracer);
    return { ...decisionOf(reason), trace: tracer.finish(reason) };
  }

  /** Which layers a request gets through. Undefined when it fails before them. */
  layersPassed(request: AccessRequest, circumstances: Circumstances): Record<Layer, boolean> | undefined {
    let passed: Record<Layer, boolean> | undefined;
    evaluate(this, request, circumstances, {
      triedLayer: (layer, result) => ((passed ??= { static: false, dynamic: false, object: false })[layer] = result),
    });
    return passed;
  }

  /** The changes must leave a valid policy. Those to users, objects and members cost only their own size. */
  apply(changes: readonly Change[], prepared?: RoleGraph): void {
    this.memos = new Map();
    finish(applyChangesInSteps(this.policy, changes));
    this.sorted.apply(changes);
    for (const change of changes) if (change.kind === "user") this.directory.apply(change);
    for (const change of changes) if (change.kind !== "user") this.directory.apply(change);
    if (!touchesGraph(changes)) return;

    const graph = prepared ?? finish(buildGraphInSteps(this.policy, this.graph, changes));
    if (graph.vocabulary !== this.graph.vocabulary) this.directory.useVocabulary(graph.vocabulary);
    this.directory.forgetStandings();
    this.graph = graph;
    this.holdings = new Holdings(this.graph, this.directory);
  }

  /**
   * Does the long part of applying changes, as work, while this engine goes on deciding as before.
   * What it gives puts them all in force at once. This engine must not change in between.
   */
  *prepareInSteps(changes: readonly Change[]): Work<() => void> {
    if (changes.length > MOST_APPLIED_IN_PLACE) return yield* this.prepareManyInSteps(changes);
    if (!touchesGraph(changes)) return () => this.apply(changes);
    const graph = yield* buildGraphInSteps(
      yield* copyChangedInSteps(this.policy, IN_GRAPH, changes),
      this.graph,
      changes,
    );
    return () => this.apply(changes, graph);
  }

  /** In copies of the parts that they touch. */
  private *prepareManyInSteps(changes: readonly Change[]): Work<() => void> {
    const kinds = new Set<Kind>();
    yield* forEachInSteps(changes, ({ kind }) => kinds.add(kind));
    const copied = yield* copyChangedInSteps(this.policy, [...kinds], changes);
    const changed = Object.fromEntries([...kinds].map((kind) => [kind, copied[kind]]));
    const earlier = this.graph;
    const graph = yield* buildGraphInSteps({ ...this.policy, ...changed }, earlier, changes);
    const directory = yield* this.directory.changedInSteps(changes, graph.vocabulary, graph === earlier);
    return () => {
      // Supposing a change to a role leaves an equal graph of other nodes, which some standings may then name.
      if (this.graph !== earlier) directory.forgetStandings();
      Object.assign(this.policy, changed);
      this.holdings = new Holdings(graph, directory, this.holdings);
      this.graph = graph;
      this.directory = directory;
      this.sorted = new SortedLists(this.policy);
      this.memos = new Map();
    };
  }

  /** Does ahead what the first question about a role's holders would take long for. This engine may change meanwhile. */
  *groupHoldersInSteps(at: number): Work<void> {
    // It is bounded, since edits, or questions about another instant, can make it start again.
    for (let left = this.directory.users.size; left > 0; left -= ITEMS_A_STEP) {
      if (!this.holdings.holders.placeSome(at, ITEMS_A_STEP)) return;
      yield 0;
    }
  }

  /** Keeps something worked out from the policy until the policy changes. */
  memo<Result>(name: string, compute: () => Result): Result {
    return getOrCreate(this.memos, name, compute) as Result;
  }

  /** A separate engine, with these changes made. */
  fork(changes: readonly Change[] = []): Engine {
    return finish(this.forkInSteps(changes));
  }

  /** The same as work. Only its first step reads this engine, which may change from then on. */
  *forkInSteps(changes: readonly Change[] = []): Work<Engine> {
    const { graph, holdings } = this;
    const policy = yield* copyChangedInSteps(this.policy, KINDS, changes);
    return new Engine(policy, this.clock, yield* buildPartsInSteps(policy, { graph, holdings }, changes));
  }

  /** A separate engine that knows only one user, those tied to them by delegation, and one object. It is quick to make. */
  focusOn(userId: string, resource: AccessRequest["resource"]): Engine {
    return finish(this.focusInSteps([{ subject: { id: userId }, resource }]));
  }

  /** The same for several requests, as work. Only its first step reads this engine. */
  *focusInSteps(requests: readonly { subject: { id: string }; resource: AccessRequest["resource"] }[]): Work<Engine> {
    const { directory, graph, holdings } = this;
    const objects = requests.flatMap(
      ({ resource }) => findObject(this.policy, nfc(resource.type), nfc(resource.id)) ?? [],
    );
    const asking = requests.flatMap(({ subject }) => directory.findUser(subject.id) ?? []);
    const tiedTo = ({ lent, borrowed }: UserEntry) =>
      [...lent.map(({ to }) => to), ...borrowed.map(({ by }) => by)].map((other) => directory.users.get(other)!);
    const people = [...reach(asking, tiedTo)].map(({ user, memberships, lent }) => ({ user, memberships, lent }));

    const policy = yield* copyChangedInSteps(this.policy, IN_GRAPH, []);
    yield* forEachInSteps(objects, (object) => put(policy, "object", object));
    yield* forEachInSteps(people, ({ user, memberships, lent }) => {
      put(policy, "user", user);
      for (const membership of memberships) put(policy, "membership", membership);
      for (const delegation of lent) put(policy, "delegation", delegation);
    });
    return new Engine(policy, this.clock, yield* buildPartsInSteps(policy, { graph, holdings }));
  }

  /** Asks a question of the policy as it would be. The question must not await: the changes are real meanwhile. */
  suppose<Answer>(changes: readonly Change[], question: () => Answer): Answer {
    const { memos, graph, holdings } = this;
    this.apply(changes);
    try {
      return question();
    } finally {
      this.apply(invertChanges(changes));
      if (this.graph === graph && this.holdings === holdings) this.memos = memos;
    }
  }
}
