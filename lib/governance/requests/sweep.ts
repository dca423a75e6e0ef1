// What ends by itself: requests that nobody decided, grants whose time is up, and grants that have lost their ground.
import { askingRightsOf } from "../../analysis/requests/own-roles";
import { groupBy } from "../../base/collections";
import { compareText } from "../../base/text/unicode";
import type { Engine } from "../../engine/engine";
import { carryOut } from "../../store/acts";
import type { Transaction } from "../../store/database";
import { MOST_STORED_AT_ONCE } from "../../store/prepare-commit";
import type { RequestEventKind } from "../../store/requests/events";
import { readUnsettled, statusAt, type AccessRequest } from "../../store/requests/records";
import { findCompletedAmong } from "../../store/requests/tasks";
import type { Store } from "../../store/store";
import { AUTOMATIC } from "../people";
import { closingOf, type Closing } from "./closing";
import { grantOf } from "./standing";

const CAUSES = {
  lapsed: { kind: "expired", note: "Nobody decided it within 7 days." },
  lostRight: { kind: "ended", note: "The user may no longer ask for the role." },
  taskDone: { kind: "ended", note: "The task is completed." },
  timeUp: { kind: "ended", note: "The time is up." },
} satisfies Record<string, { kind: RequestEventKind; note: string }>;

export function withoutRight(engine: Engine, grants: AccessRequest[], now: number): AccessRequest[] {
  return [...groupBy(grants, ({ user }) => user)].flatMap(([user, ofUser]) => {
    const entry = engine.directory.users.get(user);
    const held = ofUser.map((request) => ({ ...grantOf(request), request }));
    return entry ? askingRightsOf(engine, entry, held, now).lapsed.map(({ request }) => request) : ofUser;
  });
}

/** Those of one cause, the most pressing first, and no more than make a small commit. */
async function findDue(db: Transaction, engine: Engine, now: number): Promise<Closing[]> {
  const unsettled = (await readUnsettled(db)).sort((one, other) => compareText(one.id, other.id));
  const byStatus = groupBy(unsettled, (request) => statusAt(request, now));
  const grants = byStatus.get("approved") ?? [];
  const completed = await findCompletedAmong(db, grants);
  const due = [
    { cause: CAUSES.lostRight, requests: withoutRight(engine, grants, now) },
    { cause: CAUSES.taskDone, requests: grants.filter(({ task }) => task !== null && completed.has(task)) },
    { cause: CAUSES.timeUp, requests: byStatus.get("ended") ?? [] },
    { cause: CAUSES.lapsed, requests: byStatus.get("expired") ?? [] },
  ].find(({ requests }) => requests.length > 0);
  if (!due) return [];
  const event = { ...due.cause, actor: AUTOMATIC };
  return due.requests.slice(0, MOST_STORED_AT_ONCE).map((request) => ({ request, event }));
}

/** Any number of servers may do this at once. It takes no lock unless something seems due. */
export async function sweepRequests(store: Store): Promise<void> {
  const { engine } = store.live;
  let closed = (await findDue(store.db, engine, Date.now())).length;
  while (closed > 0) {
    closed = await carryOut(store, {
      actor: AUTOMATIC,
      async workOut(transaction, now) {
        const due = await findDue(transaction, engine, now);
        return { ...closingOf(due, due[0]?.event.note ?? ""), result: due.length };
      },
    });
  }
}
