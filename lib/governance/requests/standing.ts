// A request's record, set against today's policy.
import { askingRightsOf, type AskingRights, type Grant } from "../../analysis/requests/own-roles";
import { Progress, type Approval, type Person } from "../../analysis/requests/progress";
import type { Engine } from "../../engine/engine";
import { lengthOf } from "../../policy/durations";
import { blankRole, findRole, type Role, type Stage } from "../../policy/model";
import { isOwner, kindOfStage } from "../../policy/requestable";
import { readAdministrators } from "../../store/accounts";
import type { Transaction } from "../../store/database";
import {
  periodOfGrant,
  readRequests,
  type AccessRequest,
  type RequestEvent,
  type RequestRecord,
} from "../../store/requests/records";
import { isKey } from "../people";

export type GivenApproval = Approval & { event: RequestEvent };
export type RequestProgress = Progress<GivenApproval>;

/** One that was deleted has no owners and no stages, whatever has its name now. */
export function roleOfRequest({ policy }: Engine, { role, isRoleGone }: AccessRequest): Role {
  return (isRoleGone ? undefined : findRole(policy, "static", role)) ?? blankRole("static", role);
}

export const stageOfEvent = ({ stage }: RequestEvent): Stage | undefined => (stage ? JSON.parse(stage) : undefined);
export const userOf = ({ user, isUserGone }: Pick<RequestEvent, "user" | "isUserGone">) =>
  isUserGone ? undefined : (user ?? undefined);
export const isApproval = ({ kind }: RequestEvent) => kind === "stageApproved" || kind === "approved";

/** Gives a function that tells how far any pending request has come. */
export async function progressReader(db: Transaction, engine: Engine, now: number) {
  const administrators = new Set((await readAdministrators(db)).map(({ id }) => id));
  function approvalOf(event: RequestEvent): GivenApproval {
    const account = event.accountId ?? undefined;
    const isStillOne = account !== undefined && (administrators.has(account) || isKey(account));
    const stageKind = kindOfStage(stageOfEvent(event) ?? "administrator");
    return { event, stageKind, account, user: userOf(event), isAdministrator: event.asAdministrator && isStillOne };
  }
  return (request: RequestRecord): RequestProgress => {
    const role = roleOfRequest(engine, request);
    const asking = {
      role,
      requester: request.user,
      lostManager: request.lostManager,
      requesterAccount: request.accountId ?? undefined,
    };
    return new Progress(engine, asking, request.events.filter(isApproval).map(approvalOf), now);
  };
}

/** What was asked for, or less if an approver or the role's limit says so. */
export function durationOf(request: RequestRecord, limit = request.duration): string {
  const durations = [request.duration, limit, ...request.events.flatMap(({ duration }) => duration ?? [])];
  return durations.reduce((shortest, other) => (lengthOf(other) < lengthOf(shortest) ? other : shortest));
}

export const grantOf = (request: AccessRequest): Grant => ({ role: request.role, period: periodOfGrant(request) });

export async function readAskingRights(
  db: Transaction,
  engine: Engine,
  user: string,
  now: number,
): Promise<AskingRights> {
  const grants = await readRequests(db, { user, status: "approved" }, now);
  const entry = engine.directory.users.get(user);
  return entry ? askingRightsOf(engine, entry, grants.map(grantOf), now) : { mayAskFor: () => false, lapsed: [] };
}

export function mayEnd(engine: Engine, request: AccessRequest, { user, isAdministrator }: Person): boolean {
  const isEnabled = user !== undefined && engine.policy.user.get(user)?.disabled === false;
  return isAdministrator || (isEnabled && (user === userOf(request) || isOwner(roleOfRequest(engine, request), user)));
}

/** Anyone can name any task in a request, so that alone must not let them end other people's access, or use the name up. */
export function mayCompleteTask(engine: Engine, open: AccessRequest[], person: Person): boolean {
  const isGranted = open.some(({ status }) => status === "approved");
  return person.isAdministrator || (isGranted && open.every((request) => mayEnd(engine, request, person)));
}
