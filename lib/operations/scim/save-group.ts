import { randomUUID } from "node:crypto";
import { z } from "zod";
import { sameData, type JsonObject } from "../../base/json";
import { count, quote } from "../../base/text/phrases";
import { inSlices } from "../../jobs/slices";
import { findRole, joinKey, type Policy } from "../../policy/model";
import { changedAttributesInWords, memberChangesInWords } from "../../scim/change-words";
import { badRequest } from "../../scim/errors";
import {
  displayNameOf,
  idsOfMembers,
  membersGivenBy,
  membersReachedBy,
  planGroupChange,
  roleNameFor,
} from "../../scim/group-change";
import { wasIssued } from "../../scim/ids";
import { applyPatchInSteps } from "../../scim/patch";
import { readPatch } from "../../scim/read-patch";
import { readResource } from "../../scim/read-resource";
import { GROUP_RESOURCE } from "../../scim/schemas";
import { OVERTAKEN, type DirectoryWrite } from "../../store/directory/commit";
import { findGroupRecord, storeGroupRecord, type GroupMember, type GroupRecord } from "../../store/directory/groups";
import { readPolicyIds, sentOf } from "../../store/directory/users";
import type { Store } from "../../store/store";
import { defineOperation } from "../kit/operation";
import { PRECONDITIONS, requirePreconditions } from "../kit/preconditions";
import { openGroup, requireFreeGroupName, requireGroupRecord } from "./group-records";
import { inTurnOf, reportMisfits, requireStorable, write } from "./kit";

const INPUT = z.object({
  /** Absent for a new group. */
  id: z.string().optional(),
  body: z.unknown(),
  isPatch: z.boolean().optional(),
  baseUrl: z.string(),
  ...PRECONDITIONS,
});
type Input = z.output<typeof INPUT>;

/** What a request comes to. */
interface Statement {
  /** Without the members. */
  sent: JsonObject;
  /** The SCIM ids of those whom it makes members, or confirms. */
  joining: string[];
  leaving: GroupMember[];
}

async function readStatement(store: Store, record: GroupRecord | undefined, input: Input): Promise<Statement> {
  const steps = record && input.isPatch ? readPatch(GROUP_RESOURCE, input.body, record.id) : undefined;
  const replacement = steps ? {} : readResource(GROUP_RESOURCE, input.body);
  const opened = record && (await openGroup(store, input.baseUrl, record, steps && membersReachedBy(steps)));
  const stored = record && { ...sentOf(record), members: opened?.resource.members ?? [] };
  const { members, ...sent } = steps && stored ? await inSlices(applyPatchInSteps(stored, steps)) : replacement;

  const remaining = new Set(idsOfMembers(members));
  const earlier = new Set(opened?.members.map(({ id }) => id));
  const given = steps && new Set(membersGivenBy(steps));
  return {
    sent,
    joining: [...remaining].filter((id) => !given || given.has(id) || !earlier.has(id)),
    leaving: opened?.members.filter(({ id }) => !remaining.has(id)) ?? [],
  };
}

/** A whole list may still name someone who was deleted here. Refusing it for that would lose its removals. */
async function requirePolicyIds({ db }: Store, ids: string[], isWholeList: boolean): Promise<Map<string, string>> {
  const policyIds = await readPolicyIds(db, ids);
  const unknown = ids.find((id) => !policyIds.has(id) && !(isWholeList && wasIssued(id)));
  if (unknown === undefined) return policyIds;
  const problem = (await findGroupRecord(db, unknown))
    ? "is a group, and only users can be members"
    : "is no user's id";
  throw badRequest("invalidValue", `members: ${quote(unknown)} ${problem}.`);
}

/** An administrator may have given a group's role another name. That stays until the group's own name changes. */
async function roleFor({ db }: Store, displayName: string, record: GroupRecord | undefined): Promise<string> {
  const role = roleNameFor(displayName);
  if (record && roleNameFor(displayNameOf(sentOf(record))) === role) return record.roleName;
  await requireFreeGroupName(db, displayName);
  return role;
}

function noteOn(record: GroupRecord | undefined, sent: JsonObject, members: { joined: string[]; left: string[] }) {
  const name = displayNameOf(sent);
  const ofMembers = memberChangesInWords(name, members);
  if (!record) return [`Created ${quote(name)}.`, ...ofMembers].join(" ");
  const changed = changedAttributesInWords(sentOf(record), sent);
  const ofGroup = changed ? [`Changed ${changed} of ${quote(displayNameOf(sentOf(record)))}.`] : [];
  return [...ofGroup, ...ofMembers].join(" ") || `Took the dates off members of ${quote(name)}.`;
}

interface Outcome {
  misfit?: { name: string; deletedCount: number };
}

async function workOut(store: Store, id: string, input: Input, outcome: Outcome): Promise<DirectoryWrite | undefined> {
  const { db, live } = store;
  const record = input.id === undefined ? undefined : await requireGroupRecord(store, id);
  if (record) requirePreconditions(input, String(record.version), "group");
  const { sent, ...members } = await readStatement(store, record, input);
  requireStorable(sent);
  const role = await roleFor(store, displayNameOf(sent), record);
  const policyIds = await requirePolicyIds(store, members.joining, record !== undefined && !input.isPatch);
  const deletedCount = members.joining.length - policyIds.size;
  outcome.misfit = deletedCount > 0 ? { name: displayNameOf(sent), deletedCount } : undefined;
  const joining = [...policyIds.values()];
  const leaving = members.leaving.map(({ userId }) => userId);
  await live.catchUp(db);

  function plan(policy: Policy) {
    const isRoleThere = !record || findRole(policy, "static", record.roleName);
    if (!isRoleThere || !joining.every((user) => policy.user.has(user))) throw OVERTAKEN;
    return planGroupChange(policy, { formerRole: record?.roleName, role, joining, leaving });
  }
  const { changes } = plan(live.engine.policy);
  const isSameRecord = record !== undefined && sameData(sentOf(record), sent);
  const isCurrent: DirectoryWrite["isCurrent"] = async (transaction) =>
    !record || (await findGroupRecord(transaction, id))?.version === record.version;
  if (changes.length === 0 && isSameRecord) {
    if (await isCurrent(db)) return undefined;
    throw OVERTAKEN;
  }

  const wasMember = (user: string) =>
    live.engine.policy.membership.has(joinKey("static", record?.roleName ?? role, user));
  return {
    action: record ? "directory.group.update" : "directory.group.create",
    note: noteOn(record, sent, { joined: joining.filter((user) => !wasMember(user)), left: leaving }),
    plan,
    async isCurrent(transaction) {
      // An id that was given up and taken again meanwhile is someone else's.
      const current = await readPolicyIds(transaction, policyIds.keys());
      const areSameUsers = [...policyIds].every(([scimId, userId]) => current.get(scimId) === userId);
      return areSameUsers && isCurrent(transaction);
    },
    record: isSameRecord ? undefined : (transaction) => storeGroupRecord(transaction, { id, roleName: role, sent }),
  };
}

/** Creates a group, replaces it, or patches it. */
export const saveGroup = defineOperation({
  permission: "directory.provision",
  input: INPUT,
  output: z.object({ id: z.string() }),
  async work(context, input) {
    const id = input.id ?? randomUUID();
    const outcome: Outcome = {};
    await inTurnOf(id, () => write(context, () => workOut(context.store, id, input, outcome)));
    if (outcome.misfit) {
      const { name, deletedCount } = outcome.misfit;
      const message = `It lists ${count(deletedCount, "member")} who had been deleted here. The others were taken.`;
      await reportMisfits(context, `Update group ${quote(name)}`, [message]);
    }
    return { id };
  },
});
