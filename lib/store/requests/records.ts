import { chunksOf } from "../../base/collections";
import type { Period } from "../../policy/model";
import { DAY, formatInstant } from "../../rules/instant";
import { containing, KEYS_A_QUERY, type RowRange, type Transaction } from "../database";
import type { AccessRequest, Prisma, RequestEvent, RequestStatus } from "../generated/client";

export type { AccessRequest, RequestEvent, RequestStatus };

/** With its history, oldest first. */
export type RequestRecord = AccessRequest & { events: RequestEvent[] };

/** How long a request may stay undecided. */
const LAPSES_AFTER = 7 * DAY;

const WITH_HISTORY = { events: { orderBy: { sequence: "asc" } } } as const;
const NEWEST_FIRST = [{ createdAt: "desc" }, { id: "desc" }] satisfies Prisma.AccessRequestOrderByWithRelationInput[];

export const lapseOf = ({ createdAt }: AccessRequest) => new Date(createdAt.getTime() + LAPSES_AFTER);

/** Time ends a request, whether or not that has been written down yet. */
export function statusAt(request: AccessRequest, now: number): RequestStatus {
  const { status, grantUntil } = request;
  if (status === "pending" && lapseOf(request).getTime() <= now) return "expired";
  return status === "approved" && grantUntil && grantUntil.getTime() <= now ? "ended" : status;
}

/** The period that it added, as the policy writes it. It has no dates if nothing was granted. */
export function periodOfGrant({ grantFrom, grantUntil }: AccessRequest): Period {
  const written = (date: Date | null) => (date ? formatInstant(+date) : undefined);
  return { from: written(grantFrom), until: written(grantUntil) };
}

function whereStatus(status: RequestStatus | "open", now: number): Prisma.AccessRequestWhereInput {
  const lapsedBy = new Date(now - LAPSES_AFTER);
  const pending = { status: "pending", createdAt: { gt: lapsedBy } } as const;
  const approved = { status: "approved", grantUntil: { gt: new Date(now) } } as const;
  if (status === "open") return { OR: [pending, approved] };
  if (status === "pending" || status === "approved") return { pending, approved }[status];
  if (status === "expired") return { OR: [{ status }, { status: "pending", createdAt: { lte: lapsedBy } }] };
  if (status === "ended") return { OR: [{ status }, { status: "approved", grantUntil: { lte: new Date(now) } }] };
  return { status };
}

export interface RequestFilter {
  /** "open" is pending or approved. */
  status?: RequestStatus | "open";
  /** A user or a role that has this name now, and never an earlier one. */
  user?: string;
  role?: string;
  task?: string;
  /** The id of an account. */
  decidedBy?: string;
  isSelfActivated?: true;
  search?: string;
}

function whereOf({ status, user, role, task, decidedBy, isSelfActivated, search }: RequestFilter, now: number) {
  const matches = search ? containing(search) : undefined;
  const conditions: (Prisma.AccessRequestWhereInput | false | undefined)[] = [
    status && whereStatus(status, now),
    user !== undefined && { user, isUserGone: false },
    role !== undefined && { role, isRoleGone: false },
    task !== undefined && { task },
    decidedBy !== undefined && { events: { some: { accountId: decidedBy, stage: { not: null } } } },
    isSelfActivated && { events: { some: { kind: "selfActivated" } } },
    matches && { OR: [{ user: matches }, { role: matches }, { task: matches }, { reason: matches }] },
  ];
  return { AND: conditions.filter((condition) => !!condition) };
}

export async function findRequest(db: Transaction, id: string): Promise<RequestRecord | undefined> {
  return (await db.accessRequest.findUnique({ where: { id }, include: WITH_HISTORY })) ?? undefined;
}

/** Newest first. A range's key is a request's id. */
export async function readRequests(
  db: Transaction,
  filter: RequestFilter,
  now: number,
  { after, skip, take }: Partial<RowRange<string>> = {},
): Promise<RequestRecord[]> {
  const last = after === undefined ? undefined : await findRequest(db, after);
  if (after !== undefined && !last) return [];
  const older = last && {
    OR: [{ createdAt: { lt: last.createdAt } }, { createdAt: last.createdAt, id: { lt: after } }],
  };
  const where = { ...whereOf(filter, now), ...older };
  return db.accessRequest.findMany({ where, orderBy: NEWEST_FIRST, skip, take, include: WITH_HISTORY });
}

export function countRequests(db: Transaction, filter: RequestFilter, now: number): Promise<number> {
  return db.accessRequest.count({ where: whereOf(filter, now) });
}

/** Those that are written down as pending or approved, whatever the time. */
export function readUnsettled(db: Transaction): Promise<AccessRequest[]> {
  return db.accessRequest.findMany({ where: { status: { in: ["pending", "approved"] } } });
}

/** Every request of these users that ever added a period. */
export async function readGrantsOf(db: Transaction, users: Iterable<string>, endingAfter = 0) {
  const grants: RequestRecord[] = [];
  for (const ids of chunksOf(users, KEYS_A_QUERY)) {
    const where = {
      user: { in: ids },
      isUserGone: false,
      isRoleGone: false,
      grantUntil: { gt: new Date(endingAfter) },
    };
    grants.push(...(await db.accessRequest.findMany({ where, orderBy: NEWEST_FIRST, include: WITH_HISTORY })));
  }
  return grants;
}

/** The grants that went with their user or their role, and would not have run out yet. */
export function readOrphanedGrants(db: Transaction, now: number): Promise<AccessRequest[]> {
  const where = { OR: [{ isUserGone: true }, { isRoleGone: true }], grantUntil: { gt: new Date(now) } };
  return db.accessRequest.findMany({ where, orderBy: NEWEST_FIRST });
}
