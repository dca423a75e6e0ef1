import { chunksOf, getOrCreate } from "../../base/collections";
import { isRecord, withinDepth } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { joinWords } from "../../base/text/phrases";
import { forEachInSteps, type Work } from "../../base/work";
import { explainMalformed, isAccessRequest, namesSession, refusal, type LiveSession } from "../../engine/request";
import { inSlices } from "../../jobs/slices";
import { LIMITS } from "../../policy/limits";
import type { Decided } from "../../store/decision-recorder";
import type { DecisionService } from "../service";
import { account, judge, malformed, requireFreshPolicy, type Detail, type Moment } from "./decide";
import { atOneRevision, JsonList } from "./long-answer";

const STOPS_AFTER = { execute_all: undefined, deny_on_first_deny: false, permit_on_first_permit: true };
const PARTS = ["subject", "action", "resource", "context"] as const;
export const BATCH_LIMITS = { items: 10_000, expandedCharacters: 100_000_000 };
const SESSIONS_AT_ONCE = 50;

export interface Batch {
  items: unknown[];
  defaults: Record<string, unknown>;
  /** The decision after which it stops, if there is one. */
  stop: boolean | undefined;
}

function stopsAfter(options: unknown): boolean | undefined {
  if (options !== undefined && options !== null && !isRecord(options)) throw malformed("options must be an object.");
  const semantic = options?.evaluations_semantic ?? "execute_all";
  if (typeof semantic !== "string" || !Object.hasOwn(STOPS_AFTER, semantic))
    throw malformed(`options.evaluations_semantic must be ${joinWords(Object.keys(STOPS_AFTER), "or")}.`);
  return STOPS_AFTER[semantic as keyof typeof STOPS_AFTER];
}

/** What nests too deep to be written is cut off. No rule could have read it. */
function jsonOf(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    return JSON.stringify(withinDepth(value, LIMITS.nesting));
  }
}

/** Undefined where the body has no items, and is a single request. */
export function readBatch(body: Record<string, unknown>, length: number): Batch | undefined {
  const { evaluations: items = [] } = body;
  const stop = stopsAfter(body.options);
  if (items !== null && !Array.isArray(items)) throw malformed("evaluations must be an array.");
  if (!items?.length) return undefined;
  const mistyped = PARTS.find((part) => body[part] !== undefined && body[part] !== null && !isRecord(body[part]));
  if (mistyped) throw malformed(`${mistyped} must be an object.`);
  const expanded = jsonOf(PARTS.map((part) => body[part])).length * items.length + length;
  if (items.length > BATCH_LIMITS.items || expanded > BATCH_LIMITS.expandedCharacters) {
    throw new Refusal(
      "too_large",
      `A batch may have ${BATCH_LIMITS.items} items at most, and 100 MB with its defaults written out.`,
    );
  }
  return { items, defaults: body, stop };
}

/** An item's own subject, action, resource or context replaces the default whole. */
function withDefaults(item: unknown, defaults: Record<string, unknown>): unknown {
  if (!isRecord(item)) return item;
  const request = Object.fromEntries(
    PARTS.map((part) => [part, item[part] === undefined ? defaults[part] : item[part]]),
  );
  const context = request.context ?? {};
  // Dropping the default's session must not fall back to an implicit one.
  const dropsSession =
    isRecord(defaults.context) && "session" in defaults.context && isRecord(context) && !("session" in context);
  return dropsSession ? { ...request, context: { ...context, session: null } } : request;
}

/** Each default is written out once, and the items' texts share it. */
function requestWriter(): (request: Partial<Record<(typeof PARTS)[number], unknown>>) => string {
  const written = new Map<unknown, string>();
  return (request) => {
    let text = "";
    for (const part of PARTS) {
      const value = request[part];
      if (value !== undefined)
        text += `${text ? "," : "{"}"${part}":${getOrCreate(written, value, () => jsonOf(value))}`;
    }
    return `${text}}`;
  };
}

async function findSessions({ store }: DecisionService, ids: Set<unknown>) {
  const sessions = new Map<unknown, LiveSession | undefined>();
  for (const some of chunksOf(ids, SESSIONS_AT_ONCE))
    await Promise.all(some.map(async (id) => sessions.set(id, await store.sessions.findLive(id))));
  return sessions;
}

/** It pauses between items, and each has its own budget of rule steps. All see one instant and one revision. */
export async function decideBatch(
  service: DecisionService,
  { items, defaults, stop }: Batch,
  detail: Detail,
  isAbandoned: () => boolean,
): Promise<{ pieces: Buffer[]; revision: number }> {
  const requests: unknown[] = [];
  const sessionIds = new Set<unknown>();
  await inSlices(
    forEachInSteps(items, (item) => {
      const request = withDefaults(item, defaults);
      requests.push(request);
      if (isAccessRequest(request) && namesSession(request)) sessionIds.add(request.context?.session);
    }),
  );
  const sessions = await findSessions(service, sessionIds);
  requireFreshPolicy(service);

  const textOf = requestWriter();
  function* workInSteps(moment: Moment): Work<{ answers: JsonList; decisions: Decided[] }> {
    const answers = new JsonList();
    const decisions: Decided[] = [];
    for (const request of requests) {
      let isAllowed = false;
      if (isAccessRequest(request)) {
        const session = sessions.get(request.context?.session);
        const { decided, answer } = judge(service, moment, request, textOf(request), session, detail);
        decisions.push(decided);
        answers.add(answer);
        isAllowed = decided.reason === undefined;
      } else {
        answers.add(JSON.stringify(refusal(explainMalformed(request))));
      }
      if (isAllowed === stop) break;
      yield 0;
    }
    return { answers, decisions };
  }
  const copyEngine = () => inSlices(service.store.live.engine.focusInSteps(requests.filter(isAccessRequest)));
  const { result, revision } = await atOneRevision(service, { workInSteps, copyEngine, isAbandoned });
  for (const decided of result.decisions) account(service, decided);
  return { pieces: result.answers.between('{"evaluations":', "}"), revision };
}
