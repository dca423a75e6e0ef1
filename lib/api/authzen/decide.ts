import { isRecord } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { joinWords } from "../../base/text/phrases";
import { nfc } from "../../base/text/unicode";
import { evaluate } from "../../engine/evaluate";
import {
  decisionOf,
  explainMalformed,
  isAccessRequest,
  namesSession,
  refusal,
  type AccessRequest,
  type Decision,
  type LiveSession,
} from "../../engine/request";
import type { ApiService } from "../service";

export type Detail = "reason" | "trace" | null;

export const malformed = (message: string) => new Refusal("unreadable", message);

export function requireFreshPolicy(service: ApiService): void {
  if (!service.canDecide())
    throw new Refusal("unavailable", "The server has lost its database, and its policy may be out of date.");
}

export const findSession = ({ store }: ApiService, request: AccessRequest) =>
  namesSession(request) ? store.sessions.findLive(request.context!.session) : undefined;

// Shared, so that the commonest answers need not be built or written out each time.
export const ALLOWED: Decision = { decision: true };
export const DENIED: Decision = { decision: false };

/** Decides, counts and records one request. `text` is its JSON, or else about how long that would be. */
export function decide(
  service: ApiService,
  request: AccessRequest,
  session: LiveSession | undefined,
  at: number,
  detail: Detail,
  text: string | number,
): Decision {
  const {
    store: { live, sessions },
    decisions,
    outcomes,
  } = service;
  const { engine } = live;
  const circumstances = { at, session };
  const reason = evaluate(engine, request, circumstances);
  outcomes[reason ?? "allowed"] = (outcomes[reason ?? "allowed"] ?? 0) + 1;
  if (session?.user === nfc(request.subject.id)) sessions.noteUse(session);
  if (decisions.isOn) {
    const holding =
      reason === undefined || reason.endsWith("_role")
        ? engine.holdings.of(engine.directory.findUser(request.subject.id)!, at)
        : undefined;
    const active = holding && (session ? engine.holdings.activate(holding, session.roles) : holding.implicit);
    const [json, size] = typeof text === "string" ? [text, text.length] : [undefined, text];
    decisions.record({ at, revision: live.revision, request, text: json, size, reason, session, active });
  }
  if (detail === null) return reason ? DENIED : ALLOWED;
  const decision = decisionOf(reason);
  return detail === "reason"
    ? decision
    : ({
        ...decision,
        context: { ...decision.context, trace: engine.explain(request, circumstances).trace },
      } as Decision);
}

const STOPS_AFTER = { execute_all: undefined, deny_on_first_deny: false, permit_on_first_permit: true };
const PARTS = ["subject", "action", "resource", "context"] as const;
export const BATCH_LIMITS = { items: 10_000, expandedCharacters: 100_000_000 };

function stopsAfter(options: unknown): boolean | undefined {
  if (options !== undefined && options !== null && !isRecord(options)) throw malformed("options must be an object.");
  const semantic = options?.evaluations_semantic ?? "execute_all";
  if (typeof semantic !== "string" || !Object.hasOwn(STOPS_AFTER, semantic))
    throw malformed(`options.evaluations_semantic must be ${joinWords(Object.keys(STOPS_AFTER), "or")}.`);
  return STOPS_AFTER[semantic as keyof typeof STOPS_AFTER];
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

/** Undefined where the body has no items, and is a single request. */
export async function decideBatch(
  service: ApiService,
  body: Record<string, unknown>,
  length: number,
  detail: Detail,
): Promise<(() => Decision[]) | undefined> {
  const { evaluations: items = [] } = body;
  const stop = stopsAfter(body.options);
  if (items !== null && !Array.isArray(items)) throw malformed("evaluations must be an array.");
  if (!items?.length) return undefined;
  const mistyped = PARTS.find((part) => body[part] !== undefined && body[part] !== null && !isRecord(body[part]));
  if (mistyped) throw malformed(`${mistyped} must be an object.`);
  const size =
    roughLength(
      PARTS.map((part) => body[part]),
      length,
    ) +
    length / items.length;
  if (items.length > BATCH_LIMITS.items || size * items.length > BATCH_LIMITS.expandedCharacters) {
    throw new Refusal(
      "too_large",
      `A batch may have ${BATCH_LIMITS.items} items at most, and 100 MB with its defaults written out.`,
    );
  }
  const requests = items.map((item) => withDefaults(item, body));
  const sessions = await Promise.all(
    requests.map((request) => (isAccessRequest(request) ? findSession(service, request) : undefined)),
  );
  // The caller runs this in one turn, so that the whole batch sees one instant and one revision.
  return () => {
    const at = Date.now();
    const answers = [] as Decision[];
    for (const [index, request] of requests.entries()) {
      answers.push(
        isAccessRequest(request)
          ? decide(service, request, sessions[index], at, detail, size)
          : refusal(explainMalformed(request)),
      );
      if (answers.at(-1)!.decision === stop) break;
    }
    return answers;
  };
}

function roughLength(value: unknown, most: number): number {
  try {
    return JSON.stringify(value).length;
  } catch {
    return most;
  }
}
