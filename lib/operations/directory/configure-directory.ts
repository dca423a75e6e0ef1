import { z } from "zod";
import { sameData } from "../../base/json";
import { isRefusal, Refusal } from "../../base/refusal";
import { count, quote } from "../../base/text/phrases";
import { changeOf, type Change, type Plan } from "../../policy/changes";
import { findAttribute, type Policy } from "../../policy/model";
import { Faults } from "../../policy/problems";
import {
  fillAttributes,
  mappedAttributes,
  mayBeFilled,
  parseSource,
  sentFor,
  sourceOf,
  withoutDefaults,
  type Mapping,
} from "../../scim/mapping";
import type { Database, Transaction } from "../../store/database";
import { changeDirectorySettings, readDirectorySettings } from "../../store/directory/settings";
import { readAllUserRecords, sentOf } from "../../store/directory/users";
import { defineOperation } from "../kit/operation";
import { applyChange, CHANGE_OUTPUT, LIVE_CHANGE_INPUT, type Basis, type Intent } from "../policy/apply-change";
import { text } from "../schemas/basics";
import { findManagers } from "../scim/user-records";
import { ID_FROM } from "./get-directory";

export const DIRECTORY_CHANGE = z
  .strictObject({
    idFrom: ID_FROM.optional(),
    mapping: z
      .record(z.string(), text.nullable())
      .optional()
      .describe("For some static user attributes, the SCIM path that fills each, or null for none. Others stay."),
  })
  .meta({ id: "DirectoryChange" });

function checkMapping(policy: Policy, stated: Mapping): void {
  const faults = new Faults();
  for (const [name, source] of Object.entries(stated)) {
    const attribute = findAttribute(policy, "user", name);
    const path = ["mapping", name];
    if (!attribute || !mayBeFilled(attribute))
      faults.add({ path, message: `There is no static user attribute ${quote(name)}.` });
    try {
      if (source !== null) parseSource(source);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      faults.add({ path, message: error.message });
    }
  }
  faults.throwIfAny();
}

/** Sets each value that the directory has sent. An attribute with a new source also loses what its old one gave. */
async function planRefill(db: Database, policy: Policy, before: Mapping, after: Mapping): Promise<Plan> {
  const mapped = mappedAttributes(policy, after);
  const changes: Change[] = [];
  const misfits: string[] = [];
  for await (const records of readAllUserRecords(db)) {
    const provisioned = records
      .filter(({ sent }) => sent !== null)
      .map((record) => ({ ...record, sent: sentOf(record) }));
    const { findManager } = await findManagers(
      db,
      mapped,
      provisioned.map(({ sent }) => sent),
    );
    for (const { userId, sent } of provisioned) {
      const user = policy.user.get(userId);
      if (!user) continue;
      const due = mapped.filter(
        (one) => one.source !== sourceOf(before, one.attribute.name) || sentFor(one, sent).length > 0,
      );
      const filled = fillAttributes(user.attributes, due, sent, findManager);
      misfits.push(...filled.misfits.map((misfit) => `for ${quote(userId)}: ${misfit}`));
      if (!sameData(filled.attributes, user.attributes))
        changes.push(changeOf("user", user, { ...user, attributes: filled.attributes }));
    }
  }
  const notices = [
    changes.length > 0 &&
      `This sets or clears attributes of ${count(changes.length, "user")}, from what the directory last sent.`,
    misfits.length > 0 && `${count(misfits.length, "value does", "values do")} not fit, such as ${misfits[0]}`,
  ];
  return { changes, notices: notices.filter((notice) => notice !== false) };
}

/** Changes the settings, and in the same commit fills everyone's attributes by them. With no change, it only fills them. */
export const configureDirectory = defineOperation({
  permission: "policy.write",
  input: z.object({ ...DIRECTORY_CHANGE.shape, ...LIVE_CHANGE_INPUT }),
  output: CHANGE_OUTPUT,
  async work(context, { idFrom, mapping: stated = {}, ...how }) {
    const { db } = context.store;
    const before = await readDirectorySettings(db);
    const after = { idFrom: idFrom ?? before.idFrom, mapping: withoutDefaults({ ...before.mapping, ...stated }) };
    function plan({ policy }: Basis): Promise<Plan> {
      checkMapping(policy, stated);
      return planRefill(db, policy, before.mapping, after.mapping);
    }
    async function alongside(transaction: Transaction): Promise<void> {
      if (!sameData(await readDirectorySettings(transaction), before))
        throw new Refusal("clash", "The directory's settings were changed meanwhile. Look at them again.");
      await changeDirectorySettings(transaction, context.actor, before, after);
    }
    const intent: Intent = {
      action: "directory.refill",
      isFromDirectory: true,
      plan,
      alongside: sameData(before, after) ? undefined : alongside,
    };
    return applyChange(context, { ...how, intent });
  },
});
