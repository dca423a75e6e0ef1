import { z } from "zod";
import { isEmptyRecord, isRecord } from "../../base/json";
import { Refusal } from "../../base/refusal";
import { Field } from "../../policy/document/field";
import { readPeriod } from "../../policy/document/read-roles";
import { keysOf, PERIOD } from "../../policy/document/schemas";
import { KEY_FIELDS, type Kind } from "../../policy/model";
import { Faults } from "../../policy/problems";
import { defineOperation } from "../kit/operation";
import { PRECONDITIONS } from "../kit/preconditions";
import { text } from "../schemas/basics";
import { applyChange, CHANGE_INPUT, CHANGE_OUTPUT, type Basis } from "./apply-change";
import { intentOfEdit } from "./edit-policy";
import { ADDRESS_INPUT, hasPeriods, requireEntity, requireWritable } from "./entity-address";

/** A member's or a delegation's body may be one period, or nothing. */
function withPeriods(body: unknown): unknown {
  if (isRecord(body) && "periods" in body) return body;
  const faults = new Faults();
  const period = readPeriod(new Field(body, faults).fields(keysOf(PERIOD)));
  faults.throwIfAny();
  return { periods: [period] };
}

/** What was read can be sent back as it is. The fields that name it must then agree with its key. */
function withoutKey(body: unknown, kind: Kind, key: string[]): unknown {
  if (!isRecord(body)) return body;
  const fields = KEY_FIELDS[kind];
  const differing = fields.find((field, index) => body[field] !== undefined && body[field] !== key[index]);
  if (differing) throw new Refusal("invalid", `${differing} differs from the path. To rename, use ?renameTo.`);
  return Object.fromEntries(Object.entries(body).filter(([field]) => !fields.includes(field)));
}

/** Creates, replaces or renames the entity with a key. */
export const saveEntity = defineOperation({
  permission: "drafts.write",
  input: z.object({
    ...ADDRESS_INPUT,
    body: z.unknown(),
    renameTo: text.optional().describe("Gives it this name or id. References and rules follow."),
    confirmRename: z.boolean().optional().describe("Confirms a rename that might change a decision."),
    ...PRECONDITIONS,
    ...CHANGE_INPUT,
  }),
  output: CHANGE_OUTPUT,
  async work(context, input) {
    const { kind, key, renameTo, confirmRename } = input;
    const content = withoutKey(input.body, kind, key);
    // Even one to the name that it has already must not be taken for a replacement by nothing.
    const isBareRename = renameTo !== undefined && isEmptyRecord(content);
    const given = isBareRename ? undefined : content;
    const body = hasPeriods(kind) ? withPeriods(given) : given;
    const keys = renameTo === undefined ? { key } : { key: [...key.slice(0, -1), renameTo], was: key };
    const intent = intentOfEdit(context, { action: "save", kind, body, confirmRename, ...keys });
    function plan(basis: Basis) {
      requireWritable(basis.engine, input);
      if (renameTo !== undefined) requireEntity(basis.policy, input);
      return intent.plan(basis);
    }
    const disables = kind === "user" && isRecord(body) && body.disabled === true ? keys.key : [];
    return applyChange(context, { ...input, intent: { ...intent, plan, disables } });
  },
});
