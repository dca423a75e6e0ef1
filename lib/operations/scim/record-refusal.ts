import { z } from "zod";
import { own } from "../../base/json";
import { quote } from "../../base/text/phrases";
import { partOf } from "../../scim/match";
import type { Database } from "../../store/database";
import { recordProblem } from "../../store/directory/activity";
import { findGroupRecord } from "../../store/directory/groups";
import { findUserRecord, sentOf } from "../../store/directory/users";
import { defineOperation } from "../kit/operation";
import { userNameOf } from "./user-records";

const VERBS: Record<string, string> = { POST: "Create", PUT: "Update", PATCH: "Update", DELETE: "Delete" };

const INPUT = z.object({
  method: z.string(),
  endpoint: z.string(),
  id: z.string(),
  body: z.unknown(),
  status: z.int(),
  message: z.string(),
});
type Refused = z.output<typeof INPUT>;

/** The name by which an administrator would know it. */
async function nameOf(db: Database, { endpoint, id, body }: Refused): Promise<unknown> {
  if (endpoint === "users") {
    const record = await findUserRecord(db, id);
    return record ? userNameOf(record) : partOf(body, "userName");
  }
  const record = await findGroupRecord(db, id);
  return partOf(record ? sentOf(record) : body, "displayName");
}

async function requestInWords(db: Database, refused: Refused): Promise<string> {
  const { method, endpoint, id } = refused;
  if (endpoint !== "users" && endpoint !== "groups") return `${method} ${quote(`/${endpoint}`)}`;
  const verb = own(VERBS, method);
  if (!verb || id === ".search") return `Look up ${endpoint}`;
  const name = await nameOf(db, refused);
  const noun = endpoint.slice(0, -1);
  return typeof name === "string" ? `${verb} ${noun} ${quote(name)}` : `${verb} a ${noun}`;
}

/** Keeps a refusal for the Directory page, since providers often show their administrators little of it. */
export const recordRefusal = defineOperation({
  permission: "directory.provision",
  input: INPUT,
  output: z.object({}),
  async work({ store: { db }, principal }, refused) {
    const { status, message } = refused;
    await recordProblem(db, { status, message, request: await requestInWords(db, refused), actor: principal.label });
    return {};
  },
});
