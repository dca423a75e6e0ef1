import { applyChanges, invertChanges, type Change } from "../policy/changes";
import { copyPolicy, emptyPolicy, entitiesOf, findObject, put, type Kind, type Policy } from "../policy/model";
import { vocabularyOf, type Layer } from "../rules/attributes";
import { getOrCreate, reach } from "../text/collections";
import { nfc } from "../text/unicode";
import { Directory, type UserEntry } from "./directory";
import { evaluate, type CompiledPolicy } from "./evaluate";
import { Holdings } from "./holdings";
import { decisionOf, type AccessRequest, type Circumstances, type Decision } from "./request";
import { RoleGraph } from "./role-graph";
import type { Trace } from "./trace";
import { Tracer } from "./tracer";

const AS_IT_COMES: Circumstances = {};
const IN_GRAPH: readonly Kind[] = ["settings", "attribute", "objectType", "role", "constraint"];
const touchesGraph = (changes: readonly Change[]) => changes.some(({ kind }) => IN_GRAPH.includes(kind));

/** A valid policy, compiled. It takes the policy over: only `apply` may change it from then on. */
export class Engine implements CompiledPolicy {
  graph: RoleGraph;
  holdings: Holdings;
  readonly directory: Directory;
  private memos = new Map<string, unknown>();

  constructor(
    readonly policy: Policy,
    readonly clock: () => number,
    /** That of a policy with the same settings, attributes, types, roles and constraints. */
    graph?: RoleGraph,
  ) {
    this.graph = graph ?? new RoleGraph(policy, vocabularyOf(policy.attribute.values()));
    this.directory = new Directory(policy, this.graph.vocabulary);
    this.holdings = new Holdings(this.graph, this.directory);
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
  apply(changes: readonly Change[]): void {
    this.memos = new Map();
    applyChanges(this.policy, changes);
    for (const change of changes) if (change.kind === "user") this.directory.apply(change);
    for (const change of changes) if (change.kind !== "user") this.directory.apply(change);
    if (!touchesGraph(changes)) return;

    let { vocabulary } = this.graph;
    if (changes.some(({ kind }) => kind === "attribute")) {
      vocabulary = vocabularyOf(this.policy.attribute.values());
      this.directory.useVocabulary(vocabulary);
    }
    this.graph = new RoleGraph(this.policy, vocabulary, this.graph);
    this.holdings = new Holdings(this.graph, this.directory);
  }

  /** Keeps something worked out from the policy until the policy changes. */
  memo<Result>(name: string, compute: () => Result): Result {
    return getOrCreate(this.memos, name, compute) as Result;
  }

  /** A separate engine, with these changes made. */
  fork(changes: readonly Change[] = []): Engine {
    const policy = copyPolicy(this.policy);
    applyChanges(policy, changes);
    return new Engine(policy, this.clock, touchesGraph(changes) ? undefined : this.graph);
  }

  /** A separate engine that knows only one user, those tied to them by delegation, and one object. It is quick to make. */
  focusOn(userId: string, { type, id }: { type: string; id: string }): Engine {
    const { directory } = this;
    const policy = emptyPolicy();
    for (const kind of IN_GRAPH)
      for (const [key, entity] of entitiesOf(this.policy, kind)) entitiesOf(policy, kind).set(key, entity);
    const object = findObject(this.policy, nfc(type), nfc(id));
    if (object) put(policy, "object", object);
    const entry = directory.findUser(userId);
    const tiedTo = ({ lent, borrowed }: UserEntry) =>
      [...lent.map(({ to }) => to), ...borrowed.map(({ by }) => by)].map((other) => directory.users.get(other)!);
    for (const { user, memberships, lent } of reach(entry ? [entry] : [], tiedTo)) {
      put(policy, "user", user);
      for (const membership of memberships) put(policy, "membership", membership);
      for (const delegation of lent) put(policy, "delegation", delegation);
    }
    return new Engine(policy, this.clock, this.graph);
  }

  /** The policy as it is now, for work that awaits while this engine may change. */
  snapshot(): Engine {
    return this.memo("snapshot", () => this.fork());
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
