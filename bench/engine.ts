import { compile } from "../lib/sdk/engine";
import { casbin } from "./peers/casbin";
import { casl } from "./peers/casl";
import { cedar } from "./peers/cedar";
import { asSent, type Contender } from "./peers/contender";
import { documentFor } from "./support/document";
import { figure, inTurns, median, printTable, sizesIn, times } from "./support/figures";
import { layeredOrganisation, plainOrganisation, type Organisation } from "./support/organisation";
import { questionsFor, requestOf, type Question } from "./support/questions";

const ROUNDS = 7;
const ROUND_MICROSECONDS = 80_000;
const QUESTIONS = 200_000;
/** More than the slow contenders get through. */
const FEWER_QUESTIONS = 20_000;

const ours: Contender = async (organisation, questions) => {
  const engine = compile(asSent(documentFor(organisation)));
  const requests = asSent(questions.map((question) => requestOf(question, organisation.isLayered)));
  if (!organisation.isLayered) return (index) => engine.allows(requests[index]!);
  const instants = questions.map(({ at }) => at);
  return (index) => engine.allows(requests[index]!, { at: instants[index] });
};

const CONTENDERS: { name: string; setUp: Contender; isSlow?: boolean }[] = [
  { name: "FA-RBAC", setUp: ours },
  { name: "CASL", setUp: casl },
  { name: "Casbin", setUp: casbin, isSlow: true },
  { name: "Cedar", setUp: cedar("policies"), isSlow: true },
  { name: "Cedar, grants as data", setUp: cedar("data"), isSlow: true },
];

function cpuMicroseconds(): number {
  const { user, system } = process.cpuUsage();
  return user + system;
}

/** Gives what times one round, in microseconds a decision. Each round goes on where the last one stopped. */
function timerFor(name: string, decide: (index: number) => boolean, questions: Question[], warmUps: number) {
  const answers = Uint8Array.from(questions, ({ answer }) => Number(answer));
  let next = 0;
  function ask(count: number): void {
    for (; count > 0; count--) {
      if (decide(next) !== (answers[next] === 1)) throw new Error(`${name} answered question ${next} wrongly.`);
      if (++next === answers.length) next = 0;
    }
  }
  ask(warmUps);
  return () => {
    const start = cpuMicroseconds();
    let asked = 0;
    for (let batch = 1; cpuMicroseconds() - start < ROUND_MICROSECONDS; batch *= 2) {
      ask(batch);
      asked += batch;
    }
    return (cpuMicroseconds() - start) / asked;
  };
}

async function compare(organisation: Organisation): Promise<string[]> {
  const all = questionsFor(organisation, QUESTIONS);
  const timers = [];
  for (const { name, setUp, isSlow } of CONTENDERS) {
    const questions = isSlow ? all.slice(0, FEWER_QUESTIONS) : all;
    timers.push(timerFor(name, await setUp(organisation, questions), questions, isSlow ? 20 : QUESTIONS));
  }
  const [own, ...peers] = (await inTurns(ROUNDS, timers)).map(median);
  return [figure(own!), ...peers.map((peer) => `${figure(peer)} (${times(peer / own!)})`)];
}

/** One decision in the library, beside its peers. Arguments: numbers of users. */
export async function run(args: string[]): Promise<void> {
  for (const [kind, describe] of Object.entries({
    "Plain RBAC": plainOrganisation,
    "Three layers": layeredOrganisation,
  })) {
    const rows = [];
    for (const users of sizesIn(args)) rows.push([users, ...(await compare(describe(users)))]);
    printTable(`${kind}: µs of CPU time a decision`, ["Users", ...CONTENDERS.map(({ name }) => name)], rows);
  }
}
