import { z } from "zod";
import { getOrCreate } from "../../base/collections";
import { sameData } from "../../base/json";
import { isRefusal, type Refusal } from "../../base/refusal";
import { quote } from "../../base/text/phrases";
import { Batches } from "../../jobs/batches";
import { sharedState } from "../../jobs/shared-state";
import { changeOf } from "../../policy/changes";
import type { Policy } from "../../policy/model";
import { fillAttributes, mappedAttributes } from "../../scim/mapping";
import { idTaken, nameTaken, readNewUser, refuseIfStillNamed, type NewUser } from "../../scim/new-user";
import { Projection } from "../../scim/projection";
import { nameIn } from "../../scim/user-resource";
import type { Transaction } from "../../store/database";
import { readGivenUpIds } from "../../store/departures";
import { OVERTAKEN, type DirectoryWrite } from "../../store/directory/commit";
import { openDirectory } from "../../store/directory/enrolment";
import { readDirectorySettings, type DirectorySettings } from "../../store/directory/settings";
import { findUserRecords, insertUserRecords, nameKeyOf, newScimId, type UserRecord } from "../../store/directory/users";
import type { Store } from "../../store/store";
import { defineOperation } from "../kit/operation";
import {
  ANSWER_INPUT,
  projected,
  reportMisfits,
  requireStorable,
  RESOURCE_OUTPUT,
  write,
  type WritingContext,
} from "./kit";
import { definitionFor, findManagers, openUser, openUsers, requireStillThere, userNameOf } from "./user-records";

/** In a first sync, users who are sent at the same moment share a commit. Each is still refused by itself. */
const MOST_IN_A_COMMIT = 50;

/** One request, and what became of it. */
interface Creation {
  context: WritingContext;
  body: unknown;
  refusal?: Refusal;
  settings?: DirectorySettings;
  record?: UserRecord;
  misfits?: string[];
}

type Accepted = NewUser & { creation: Creation };

/** Those for whom a step does not throw. The others keep its refusal. */
function refusingEach<Item extends { creation: Creation }, Result>(
  items: Item[],
  step: (item: Item) => Result,
): Result[] {
  return items.flatMap((item) => {
    try {
      item.creation.refusal = undefined;
      return [step(item)];
    } catch (error) {
      if (!isRefusal(error)) throw error;
      item.creation.refusal = error;
      return [];
    }
  });
}

const findNamesakes = (db: Transaction, users: NewUser[]) =>
  findUserRecords(db, { userNames: users.map(({ userName }) => userName) });

async function accept(store: Store, creations: Creation[]) {
  const { settings, givenUp, revision } = await openDirectory(store);
  const read = refusingEach(
    creations.map((creation) => ({ creation })),
    ({ creation }): Accepted => {
      const user = readNewUser(definitionFor(settings), creation.body, settings.idFrom);
      requireStorable(user.sent);
      return { ...user, creation };
    },
  );
  const names = new Map((await findNamesakes(store.db, read)).map((record) => [record.nameKey, userNameOf(record)]));
  const { policy } = store.live.engine;
  const ids = new Set<string>();
  const accepted = refusingEach(read, (user) => {
    const namesake = names.get(nameKeyOf(user.userName));
    if (namesake !== undefined) throw nameTaken(namesake);
    if (policy.user.has(user.userId) || ids.has(user.userId)) throw idTaken(user.userId);
    if (givenUp.has(user.userId)) refuseIfStillNamed(policy, user.userId);
    names.set(nameKeyOf(user.userName), user.userName);
    ids.add(user.userId);
    return user;
  });
  return { accepted, settings, revision };
}

function noteOn({ userName, sent: { externalId } }: NewUser): string {
  const known = typeof externalId === "string" ? `, with the externalId ${quote(externalId)}` : "";
  return `Created ${quote(userName)}${known}.`;
}

async function workOut(store: Store, creations: Creation[]): Promise<DirectoryWrite | undefined> {
  const { accepted, settings, revision } = await accept(store, creations);
  if (accepted.length === 0) return undefined;
  const mappedIn = (policy: Policy) => mappedAttributes(policy, settings.mapping);
  const resources = accepted.map(({ sent }) => sent);
  const { findManager, managers } = await findManagers(store.db, mappedIn(store.live.engine.policy), resources);

  return {
    action: "directory.user.create",
    note: accepted.map(noteOn).join(" "),
    plan(policy) {
      if (accepted.some(({ userId }) => policy.user.has(userId))) throw OVERTAKEN;
      requireStillThere(policy.user, managers);
      const mapped = mappedIn(policy);
      const changes = accepted.map(({ userId, sent, creation }) => {
        const { attributes, misfits } = fillAttributes({}, mapped, sent, findManager);
        creation.misfits = misfits;
        return changeOf("user", undefined, {
          id: userId,
          name: nameIn(sent),
          disabled: sent.active === false,
          attributes,
        });
      });
      return { changes };
    },
    async isCurrent(transaction) {
      const ids = accepted.map(({ userId }) => userId);
      const hasMovedOn = store.live.revision !== revision;
      if (hasMovedOn && (await readGivenUpIds(transaction, ids, revision)).size > 0) return false;
      const isFree = (await findNamesakes(transaction, accepted)).length === 0;
      return isFree && sameData(await readDirectorySettings(transaction), settings);
    },
    async record(transaction, createdIn) {
      const written = accepted.map(({ userId, sent }) => {
        const disabledIn = sent.active === false ? (createdIn ?? null) : null;
        return { id: newScimId(), userId, sent, disabledIn };
      });
      const records = await insertUserRecords(transaction, written);
      for (const [index, { creation }] of accepted.entries())
        Object.assign(creation, { settings, record: records[index] });
    },
  };
}

async function createAll(creations: Creation[]) {
  const [first] = creations;
  if (first) await write(first.context, () => workOut(first.context.store, creations));
  return ({ refusal, settings, record, misfits = [] }: Creation) => {
    if (!settings || !record) throw refusal;
    return { settings, record, misfits };
  };
}

/** A commit has one actor, so each key has its own batches. */
function batchesFor({ principal }: WritingContext) {
  const newBatches = () => new Batches(createAll, MOST_IN_A_COMMIT);
  const byKey = sharedState("directory creations", () => new Map<string, ReturnType<typeof newBatches>>());
  return getOrCreate(byKey, JSON.stringify(principal), newBatches);
}

export const createUser = defineOperation({
  permission: "directory.provision",
  input: z.object({ body: z.unknown(), ...ANSWER_INPUT }),
  output: RESOURCE_OUTPUT,
  async work(context, { body, baseUrl, ...wanted }) {
    const { store } = context;
    const { settings, record, misfits } = await batchesFor(context).add({ context, body });
    const [justStored] = await openUsers(store, settings, baseUrl, [record]);
    const opened = justStored ?? (await openUser(store, settings, baseUrl, record.id));
    await reportMisfits(context, `Create user ${quote(userNameOf(record))}`, misfits);
    return projected(new Projection(definitionFor(settings, opened.view.sent), wanted), opened);
  },
});
