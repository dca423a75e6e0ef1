// Who is told of each step of a request, and what.
import { capitalize } from "../../base/text/phrases";
import type { Engine } from "../../engine/engine";
import { durationInWords } from "../../policy/durations";
import { readAdministrators } from "../../store/accounts";
import type { Transaction } from "../../store/database";
import { kindOfEvent } from "../../store/requests/events";
import {
  findRequest,
  periodOfGrant,
  statusAt,
  type RequestEvent,
  type RequestRecord,
} from "../../store/requests/records";
import { durationOf, isApproval, progressReader, roleOfRequest, userOf } from "../requests/standing";
import { doerInWords, originInWords, spanInWords } from "../requests/words";
import { quoted, sentence, type Letter } from "./letter";
import { addressesOf, isMailable } from "./recipients";

/** A stage's role may have thousands of holders. All of them see the request in the portal. */
const MOST_APPROVERS_MAILED = 50;

type Content = Omit<Letter, "path">;

interface Setting {
  db: Transaction;
  engine: Engine;
  request: RequestRecord;
  event: RequestEvent;
  now: number;
}

const requesterOf = ({ engine, request }: Setting) => doerInWords(engine.policy, { ...request, actor: request.user });
const forTask = ({ task }: RequestRecord) => (task === null ? "" : `, for the task ${task}`);

async function toApprovers(setting: Setting): Promise<Content | undefined> {
  const { db, engine, request, event, now } = setting;
  if (statusAt(request, now) !== "pending" || request.events.at(-1)?.sequence !== event.sequence) return undefined;
  const progress = (await progressReader(db, engine, now))(request);
  const approvers: string[] = [];
  for (const user of progress.approvers()) if (approvers.push(user) === MOST_APPROVERS_MAILED) break;
  const administrators = (approvers.length > 0 ? [] : await readAdministrators(db)).filter(({ id, userId }) =>
    progress.capacityOf({ account: id, user: userId ?? undefined, isAdministrator: true }),
  );
  const asks = `${requesterOf(setting)} asks for ${request.role}`;
  return {
    to: [
      ...(await addressesOf(db, engine.policy, approvers)),
      ...administrators.map(({ email }) => email).filter(isMailable),
    ],
    subject: asks,
    paragraphs: [
      sentence(`${asks}, for ${durationInWords(durationOf(request))}${forTask(request)}. Their reason:`),
      quoted(request.reason),
      approvers.length > 0
        ? "It waits for your decision."
        : "Nobody else can decide it, so it waits for an administrator.",
    ],
  };
}

async function toOwners(setting: Setting): Promise<Content> {
  const { db, engine, request, event } = setting;
  const owners = (roleOfRequest(engine, request).owners ?? []).filter((id) => id !== userOf(request));
  const addresses = await addressesOf(db, engine.policy, owners);
  const administrators = addresses.length > 0 ? [] : await readAdministrators(db);
  const activated = `${requesterOf(setting)} activated ${request.role}`;
  const span = spanInWords(engine.policy, periodOfGrant(request), event.at.getTime());
  return {
    to: [...addresses, ...administrators.map(({ email }) => email).filter(isMailable)],
    subject: activated,
    paragraphs: [
      sentence(`${activated} ${span}${forTask(request)}. It needed no approval. Their reason:`),
      quoted(request.reason),
      "If they should not have it, you can end it.",
    ],
  };
}

async function toRequester({ db, engine, request, event }: Setting, subject: string, details: string) {
  const user = userOf(request);
  if (user === undefined || userOf(event) === user) return undefined;
  const paragraphs = [sentence(`${subject}. ${details}`), ...(event.note ? [quoted(event.note)] : [])];
  return { to: await addressesOf(db, engine.policy, [user]), subject, paragraphs };
}

function contentOf(setting: Setting): Promise<Content | undefined> | undefined {
  const { engine, request, event } = setting;
  const { policy } = engine;
  const yours = `Your request for ${request.role}`;
  const by = event.user === null && event.accountId === null ? "" : `That was done by ${doerInWords(policy, event)}.`;
  const span = spanInWords(policy, periodOfGrant(request), event.at.getTime());
  switch (kindOfEvent(event)) {
    case "asked":
    case "stageApproved":
      return toApprovers(setting);
    case "selfActivated":
      return toOwners(setting);
    case "approved": {
      const origin = capitalize(originInWords(policy, request.events.filter(isApproval), request.task));
      return toRequester(setting, `${yours} is approved`, `${origin}, ${span}.`);
    }
    case "denied":
      return toRequester(setting, `${yours} was denied`, by);
    case "cancelled":
      return toRequester(setting, `${yours} was cancelled`, by);
    case "expired":
      return toRequester(setting, `${yours} has lapsed`, "");
    case "ended":
      return toRequester(setting, `Your requested access to ${request.role} has ended`, by);
    case "redated":
      return toRequester(setting, `Your access to ${request.role} has other dates`, `You have it ${span}.`);
    case "restored":
      return undefined;
  }
}

export async function letterAboutRequest(
  db: Transaction,
  engine: Engine,
  id: string,
  sequence: number,
): Promise<Letter | undefined> {
  const request = await findRequest(db, id);
  const event = request?.events.find((candidate) => candidate.sequence === sequence);
  const content = request && event && (await contentOf({ db, engine, request, event, now: Date.now() }));
  return content && { ...content, path: `/portal/requests/${id}` };
}
