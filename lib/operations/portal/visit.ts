// The portal's operations give a person only what concerns them. No page of it is handed the policy.
import { z } from "zod";
import { personOf } from "../../governance/people";
import { readRequests, type RequestRecord } from "../../store/requests/records";
import type { Context } from "../kit/operation";
import { openRequests } from "../requests/present";

/** For what only a page shows, and no API gives. */
export const FOR_A_PAGE = z.looseObject({});

/** Who is looking, and at which policy. The entry is absent for an account that is linked to no user. */
export async function openVisit({ store, principal }: Context) {
  const person = await personOf(store.db, principal);
  const requests = await openRequests(store);
  const { engine, progressOf } = requests;
  const entry = person.user === undefined ? undefined : engine.directory.users.get(person.user);
  const isTheirTurn = (request: RequestRecord) => progressOf(request)?.capacityOf(person) !== undefined;
  /** Oldest first. */
  const readWaiting = async () =>
    (await readRequests(store.db, { status: "pending" }, requests.now)).filter(isTheirTurn).reverse();
  return { ...requests, db: store.db, person, entry, isTheirTurn, readWaiting };
}

export type Visit = Awaited<ReturnType<typeof openVisit>>;
