import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { can, type ServicePermission } from "../auth/permissions";
import { isRefusal, Refusal } from "../base/refusal";
import { toStorable } from "../base/text/unicode";
import { Engine } from "../engine/engine";
import { splitUrl } from "../http/url";
import { getDraft } from "../operations/drafts/get-draft";
import { numberInName } from "../operations/kit/look-up";
import { openView, type OpenedView, type ViewChoice } from "../operations/policy/open-view";
import { settingsOf, type Policy } from "../policy/model";
import type { FittedStep } from "../policy/steps/fit";
import { formatInstant, parseInstant } from "../rules/instant";
import type { Draft } from "../store/drafts";
import { withQuery } from "./links";
import { VIEW_COOKIE, VIEW_PARAMETER, type View } from "./view";
import { requestedUrl, type ConsoleContext } from "./viewer";

/** The policy that someone is looking at: the live one, a draft, or the past. */
export interface Model {
  context: ConsoleContext;
  view: View;
  /** The same view, for an operation that opens it itself. */
  choice: ViewChoice;
  engine: Engine;
  policy: Policy;
  /** For a draft, the revision that it lies on. */
  revision: number;
  /** The policy's zone, in which times are shown. */
  zone: string;
  /** In the past, the instant that is being looked at. */
  now: number;
  mayEdit: boolean;
  may(permission: ServicePermission): boolean;
}

type Purpose = Pick<ViewChoice, "isForSimulator">;

/** The view that this request names. */
export async function requestedView(): Promise<string> {
  const query = new URLSearchParams(splitUrl(await requestedUrl())[1]);
  return query.get(VIEW_PARAMETER) || (await cookies()).get(VIEW_COOKIE)?.value || "live";
}

export function choiceOfToken(token: string): ViewChoice {
  if (token === "live") return {};
  const [, kind, value = ""] = /^(\w+):(.*)$/.exec(toStorable(token)) ?? [];
  if (kind === "draft") return { draft: value };
  if (kind === "decision") return { decision: value };
  if (kind === "revision") return { revision: numberInName(value) };
  if (kind === "at" && parseInstant(value) !== undefined) return { at: value };
  throw new Refusal("not_found", "That moment of the past cannot be opened.");
}

function draftView(
  token: string,
  { id, name }: Pick<Draft, "id" | "name">,
  steps: FittedStep[],
  isBroken: boolean,
): View {
  const clashes = steps.filter(({ clash }) => clash).length;
  return { token, kind: "draft", id, name, changes: steps.length, clashes, isBroken };
}

function viewOf(context: ConsoleContext, token: string, { kind, draft, revision, at }: OpenedView): View {
  if (draft) return draftView(token, draft, draft.fit.steps, false);
  if (kind !== "past") return { token, kind: "live" };
  const isSimulatorOnly = !can(context.principal, "history.read");
  return { token, kind: "past", revision, at: formatInstant(at), isSimulatorOnly };
}

/** A view that is forbidden, gone or broken is refused. */
export async function openModel(context: ConsoleContext, token: string, purpose?: Purpose): Promise<Model> {
  const choice = { ...choiceOfToken(token), ...purpose };
  const opened = await openView(context, choice);
  const { kind, engine, revision, at } = opened;
  const may = (permission: ServicePermission) => can(context.principal, permission);
  return {
    context,
    view: viewOf(context, token, opened),
    choice,
    engine,
    policy: engine.policy,
    revision,
    zone: settingsOf(engine.policy).timezone,
    now: at,
    mayEdit: kind !== "past" && may(kind === "draft" ? "drafts.write" : "policy.write"),
    may,
  };
}

export async function openRequestedModel(context: ConsoleContext, purpose?: Purpose): Promise<Model> {
  return openModel(context, await requestedView(), purpose);
}

/**
 * For a page. A draft can be published or break while someone works in it, so then the page shows the live policy,
 * under a banner that says so. A forbidden view is refused here as anywhere.
 */
export async function openPageModel(context: ConsoleContext, purpose?: Purpose): Promise<Model> {
  const token = await requestedView();
  try {
    return await openModel(context, token, purpose);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    if (error.kind === "forbidden") redirect(withQuery("/not-allowed", { past: await requestedUrl() }));
    if (error.kind === "clash") return openBrokenDraft(context, token);
    if (error.kind !== "not_found") throw error;
    return { ...(await openModel(context, "live")), view: { token: "live", kind: "live", lost: error.message } };
  }
}

async function openBrokenDraft(context: ConsoleContext, token: string): Promise<Model> {
  const draft = await getDraft(context, { id: choiceOfToken(token).draft ?? "" });
  const view = draftView(token, draft, draft.steps, true);
  return { ...(await openModel(context, "live")), view, mayEdit: false };
}

/** The model's engine, safe to use across awaits. Take it before the first one. */
export const steadyEngine = ({ context, engine }: Model) => context.store.live.steady(engine);

/** For a page about something that may not exist. */
export async function unlessMissing<Found>(finding: Promise<Found>): Promise<Found | undefined> {
  try {
    return await finding;
  } catch (error) {
    if (isRefusal(error) && error.kind === "not_found") return undefined;
    throw error;
  }
}
