import { z } from "zod";
import { logKey, newToken } from "../../auth/keys";
import { KEY_SCOPES } from "../../auth/permissions";
import { invalidField } from "../../base/refusal";
import { parseInstant } from "../../rules/instant";
import { insertKey } from "../../store/keys";
import { actUnderLogLock } from "../../store/log";
import { defineOperation } from "../kit/operation";
import { instant, text } from "../schemas/basics";

export const NEW_KEY = z
  .strictObject({ name: text, scopes: z.array(z.enum(KEY_SCOPES)), expiresAt: instant.optional() })
  .meta({ id: "NewApiKey" });

const LONGEST_NAME = 120;

/** The token is given here, and never again. */
export const createKey = defineOperation({
  permission: "credentials.write",
  input: NEW_KEY,
  output: z.object({ id: z.string(), token: z.string() }).meta({ id: "CreatedApiKey" }),
  async work({ store, actor }, input) {
    const name = input.name.trim();
    const scopes = KEY_SCOPES.filter((scope) => input.scopes.includes(scope));
    const expiry = parseInstant(input.expiresAt ?? "");
    if (name === "" || name.length > LONGEST_NAME)
      throw invalidField("name", `Give the key a name, of ${LONGEST_NAME} characters at most.`);
    if (scopes.length === 0) throw invalidField("scopes", `Choose one or more of the scopes ${KEY_SCOPES.join(", ")}.`);
    if (expiry !== undefined && expiry <= Date.now())
      throw invalidField("expiresAt", "The expiry must be in the future.");

    const { token, hash, prefix } = newToken();
    const expiresAt = expiry === undefined ? null : new Date(expiry);
    const id = await actUnderLogLock(store.db, actor, async (transaction) => {
      const key = await insertKey(transaction, { name, hash, prefix, scopes, expiresAt });
      await logKey(transaction, actor, "key.create", undefined, key);
      return key.id;
    });
    return { id, token };
  },
});
