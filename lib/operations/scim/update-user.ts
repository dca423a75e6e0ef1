import { z } from "zod";
import { sameData, type JsonObject } from "../../base/json";
import { isRefusal, Refusal } from "../../base/refusal";
import { quote } from "../../base/text/phrases";
import { inSlices } from "../../jobs/slices";
import { changeOf } from "../../policy/changes";
import { LIMITS } from "../../policy/limits";
import type { Policy, User } from "../../policy/model";
import { changedAttributesInWords } from "../../scim/change-words";
import { activeValuesIn } from "../../scim/deactivation";
import { badRequest } from "../../scim/errors";
import { fillAttributes, mappedAttributes, type MappedAttribute } from "../../scim/mapping";
import { Projection } from "../../scim/projection";
import { readPatch } from "../../scim/read-patch";
import { booleanOf, readResource, requireText } from "../../scim/read-resource";
import { nameIn, type UserResource } from "../../scim/user-resource";
import { OVERTAKEN, type DirectoryWrite } from "../../store/directory/commit";
import { openDirectory } from "../../store/directory/enrolment";
import { readDirectorySettings, type DirectorySettings } from "../../store/directory/settings";
import { findUserRecord, sentOf, updateUserRecord, type UserRecord } from "../../store/directory/users";
import type { Store } from "../../store/store";
import { defineOperation } from "../kit/operation";
import { hasPreconditions, PRECONDITIONS, requirePreconditions } from "../kit/preconditions";
import { inProcess } from "../schemas/basics";
import { deactivateUser } from "./deactivate-user";
import {
  ANSWER_INPUT,
  inTurnOf,
  projected,
  reportMisfits,
  requireStorable,
  RESOURCE_OUTPUT,
  write,
  type WritingContext,
} from "./kit";
import {
  definitionFor,
  findManagers,
  openUser,
  requireFreeUserName,
  requireStillThere,
  userNameOf,
} from "./user-records";

const INPUT = z.object({
  id: z.string(),
  body: z.unknown(),
  /** Nothing but a deactivation is taken from a body with one. */
  fault: inProcess<Refusal>().optional(),
  isPatch: z.boolean(),
  ...PRECONDITIONS,
  ...ANSWER_INPUT,
});
type Input = z.output<typeof INPUT>;

/** What a PUT or a PATCH comes to. */
interface Statement {
  /** All that the directory has then sent. */
  sent: JsonObject;
  /** Of the mapped attributes, those that it sets or clears. */
  filled(mapped: MappedAttribute[]): MappedAttribute[];
  setsName: boolean;
}

async function readStatement(view: UserResource, settings: DirectorySettings, input: Input): Promise<Statement> {
  const definition = definitionFor(settings, view.sent);
  if (!input.isPatch) {
    const sent = readResource(definition, input.body);
    requireText(sent, "userName", LIMITS.nameLength);
    return { sent, filled: (mapped) => mapped, setsName: true };
  }
  const steps = readPatch(definition, input.body, input.id);
  const sent = await inSlices(view.patchedInSteps(steps));
  if (view.isUserNameSetBy(steps)) {
    if (sent.userName === undefined) throw badRequest("mutability", "userName is required, and cannot be removed.");
    requireText(sent, "userName", LIMITS.nameLength);
  }
  return { sent, filled: (mapped) => view.filledBy(steps, sent, mapped), setsName: view.isNameSetBy(steps, sent) };
}

interface Update {
  /** The latest revision when the request came. */
  askedAt: number;
  /** The user's ETag before this same request disabled them. */
  formerTag?: string;
  misfits: string[];
}

/** A request that says nothing of it changes nothing of it, and nor does one that a deactivation has overtaken. */
function lastWordOnActive(stated: boolean | undefined, record: UserRecord, { askedAt }: Update): boolean | undefined {
  const isOvertaken = record.disabledIn !== null && record.disabledIn > askedAt;
  return stated === undefined || isOvertaken ? booleanOf(sentOf(record).active) : stated;
}

function noteOn(record: UserRecord, sent: JsonObject, before: User, after: User): string {
  const name = quote(userNameOf(record));
  const isSwitched = before.disabled !== after.disabled;
  const changed = changedAttributesInWords({ ...sentOf(record), ...(isSwitched && { active: sent.active }) }, sent);
  const sentences = [
    isSwitched && `${after.disabled ? "Deactivated" : "Reactivated"} ${name}.`,
    changed && `Changed ${changed} of ${name}.`,
    after.disabled && sent.active === true && "The user stays disabled, since an administrator disabled them.",
  ];
  return sentences.filter(Boolean).join(" ") || `Sent ${name} again.`;
}

function actionOf(before: User, after: User): string {
  if (before.disabled === after.disabled) return "directory.user.update";
  return after.disabled ? "directory.user.deactivate" : "directory.user.reactivate";
}

async function workOut(store: Store, input: Input, update: Update): Promise<DirectoryWrite | undefined> {
  const { db, live } = store;
  const { settings } = await openDirectory(store);
  const { record, view, etag } = await openUser(store, settings, input.baseUrl, input.id);
  requirePreconditions(input, update.formerTag ?? etag, "user");
  const statement = await readStatement(view, settings, input);

  const { user } = view;
  const isStatedActive = activeValuesIn(input.body, input.isPatch).at(-1);
  const sent = { ...statement.sent };
  const active = lastWordOnActive(isStatedActive, record, update);
  if (active === undefined) delete sent.active;
  else sent.active = active;
  // Only the directory's own disabling is undone by it.
  const disabled = active === false || (user.disabled && !(active && record.disabledIn !== null));
  requireStorable(sent);
  const userName = String(sent.userName ?? user.id);
  await requireFreeUserName(db, userName, record);
  const { findManager, managers } = await findManagers(db, mappedAttributes(live.engine.policy, settings.mapping), [
    sent,
  ]);

  function updatedIn(policy: Policy): User {
    if (policy.user.get(user.id) !== user) throw OVERTAKEN;
    requireStillThere(policy.user, managers);
    const mapped = statement.filled(mappedAttributes(policy, settings.mapping));
    const { attributes, misfits } = fillAttributes(user.attributes, mapped, sent, findManager);
    update.misfits = misfits;
    return { id: user.id, name: statement.setsName ? nameIn(sent) : user.name, disabled, attributes };
  }
  const updated = updatedIn(live.engine.policy);
  if (sameData(user, updated) && sameData(sentOf(record), sent)) return undefined;

  return {
    action: actionOf(user, updated),
    note: noteOn(record, sent, user, updated),
    plan: (policy) => ({ changes: [changeOf("user", user, updatedIn(policy))] }),
    async isCurrent(transaction) {
      await requireFreeUserName(transaction, userName, record);
      const isSame = (await findUserRecord(transaction, record.id))?.version === record.version;
      return isSame && sameData(await readDirectorySettings(transaction), settings);
    },
    record(transaction, revision) {
      const disabledIn = user.disabled ? record.disabledIn : (revision ?? null);
      return updateUserRecord(transaction, { ...record, sent, disabledIn: disabled ? disabledIn : null });
    },
  };
}

async function carryOut(context: WritingContext, input: Input, stated: boolean[]): Promise<string[]> {
  const { store } = context;
  await store.live.catchUp(store.db);
  const update: Update = { askedAt: store.live.revision, misfits: [] };
  if (stated.at(-1) === false) {
    const settings = hasPreconditions(input) ? await readDirectorySettings(store.db) : undefined;
    update.formerTag = settings && (await openUser(store, settings, input.baseUrl, input.id)).etag;
    await deactivateUser(context, input.id);
  }
  if (input.fault) throw input.fault;
  await inTurnOf(input.id, () => write(context, () => workOut(store, input, update)));
  return update.misfits;
}

/** Replaces a user, or patches them. A deactivation goes first and by itself, so that nothing else can hold it up or lose it. */
export const updateUser = defineOperation({
  permission: "directory.provision",
  input: INPUT,
  output: RESOURCE_OUTPUT,
  async work(context, input) {
    const { store } = context;
    const stated = activeValuesIn(input.body, input.isPatch);
    const misfits = await carryOut(context, input, stated).catch(async (error: unknown) => {
      if (!stated.includes(false) || !isRefusal(error) || error.kind === "not_found") throw error;
      await deactivateUser(context, input.id);
      throw new Refusal(error.kind, `${error.message} The user is disabled all the same.`, error.details);
    });
    const settings = await readDirectorySettings(store.db);
    const opened = await openUser(store, settings, input.baseUrl, input.id);
    await reportMisfits(context, `Update user ${quote(userNameOf(opened.record))}`, misfits);
    return projected(new Projection(definitionFor(settings, opened.view.sent), input), opened);
  },
});
