import { z } from "zod";
import { accessOf } from "../../analysis/access/effective";
import { approversOf } from "../../analysis/requests/approvers";
import { conditionsOf, Supposal, type Need } from "../../analysis/requests/gains";
import { joinFew } from "../../base/text/phrases";
import { compareText } from "../../base/text/unicode";
import { forEachInSteps } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { nameOf } from "../../governance/people";
import { findConflictRefusal, grantEditOf } from "../../governance/requests/granting";
import { readAskingRights } from "../../governance/requests/standing";
import { inSlices } from "../../jobs/slices";
import { rolesOf, type Requestable, type Role, type Stage } from "../../policy/model";
import { stageInWords } from "../../policy/requestable";
import { readGroupRoleNames } from "../../store/directory/groups";
import { readRequests } from "../../store/requests/records";
import { defineOperation } from "../kit/operation";
import { searchText } from "../schemas/basics";
import { FOR_A_PAGE, openVisit } from "./visit";

/** A manager and owners are named. The holders of another role are not, since that would list its members. */
function approverInWords(engine: Engine, requester: string, role: Role, stage: Stage, now: number): string {
  const approvers = approversOf(engine, { requester, role }, stage, now);
  if (typeof stage !== "string") {
    const [first] = approvers;
    return first === undefined ? "an administrator" : stageInWords(stage);
  }
  const names = [...approvers].map((id) => nameOf(engine.policy, id));
  if (names.length === 0) return "an administrator";
  return `${stage === "manager" ? "your manager" : "an owner"} (${joinFew(names, 3, "or")})`;
}

function offerOf(engine: Engine, user: string, role: Role, terms: Requestable, need: Need | undefined, now: number) {
  const edit = grantEditOf(engine, { user, role: role.name, duration: terms.maxDuration }, now);
  const supposal = new Supposal(engine, edit, need);
  const conflict = findConflictRefusal(engine, edit, now, user)?.message;
  return {
    role: role.name,
    description: role.description,
    maxDuration: terms.maxDuration,
    approvers: terms.approvals.map((stage) => approverInWords(engine, user, role, stage, now)),
    gains: conflict ? [] : supposal.gains(),
    conflict,
    meetsNeed: need && !conflict ? supposal.meets(need) : undefined,
    /** Whether it lists what is needed, which a conflict then keeps from them. */
    isInTheWay: !!conflict && !!need && supposal.lists(need),
  };
}

export type Offer = ReturnType<typeof offerOf> & { pending?: string };

/** One that works now comes first, then the one that gives least else, then the one with fewest stages. */
function leastFirst(one: Offer, other: Offer): number {
  const worksNow = ({ meetsNeed }: Offer) => Number(meetsNeed?.worksNow);
  return (
    worksNow(other) - worksNow(one) ||
    one.gains.length - other.gains.length ||
    one.approvers.length - other.approvers.length
  );
}

/** What they have of it already. A permission that does not exist looks like one that they lack. */
function presentAccess(engine: Engine, user: string, { type, operation, object }: Need, now: number) {
  const permission = engine.graph.findPermission(type, operation);
  const entry = engine.directory.users.get(user);
  const access = permission && entry && accessOf(engine, entry, permission, now, object);
  return access && access.state !== "blocked" ? { conditions: conditionsOf(engine, access) } : undefined;
}

/** The roles that I may ask for, each with what it would give me. With a need, also the least one that meets it. */
export const listOffers = defineOperation({
  permission: "portal.read",
  input: z.object({
    role: searchText.optional(),
    need: z.object({ type: searchText, operation: searchText, object: searchText.optional() }).optional(),
  }),
  output: FOR_A_PAGE,
  async work(context, { role: only, need }) {
    const { db, engine, person, now } = await openVisit(context);
    const user = person.user ?? "";
    const rights = await readAskingRights(db, engine, user, now);
    const pending = await readRequests(db, { user, status: "pending" }, now);
    const groups = new Set(await readGroupRoleNames(db));

    const offers: Offer[] = [];
    const roles = rolesOf(engine.policy, "static").filter(({ name }) => !groups.has(name) && name === (only ?? name));
    function add({ name }: Role): void {
      // The policy may move on between two steps.
      const role = engine.graph.roles.static.get(name)?.role;
      if (!role?.requestable || !engine.policy.user.has(user) || !rights.mayAskFor(role)) return;
      const offer = offerOf(engine, user, role, role.requestable, need, now);
      offers.push({ ...offer, pending: pending.find((request) => request.role === name)?.id });
    }
    await inSlices(forEachInSteps(roles, add, 1));
    offers.sort((one, other) => compareText(one.role, other.role));
    return {
      offers,
      meetingNeed: offers.filter(({ meetsNeed }) => meetsNeed).sort(leastFirst),
      present: need && presentAccess(engine, user, need, now),
    };
  },
});
