import { reach } from "../../base/collections";
import { sameData } from "../../base/json";
import { count, quote, someInWords } from "../../base/text/phrases";
import type { Engine } from "../../engine/engine";
import { juniorsOf, seniorsOf, type RoleNode } from "../../engine/nodes";
import { lengthOf } from "../../policy/durations";
import type { Requestable, Role, Stage } from "../../policy/model";
import { hasStages, isOwner, ownersMayAssign, stageInWords } from "../../policy/requestable";
import { approversOf, hasManagers } from "../requests/approvers";
import { askingRightsOf } from "../requests/own-roles";
import { aboutRole, type Finding } from "./finding";

const MOST_NAMED = 3;
/** No user has this id, so no approver is passed over as the requester. */
const ANYONE = "";

/** Those who may ask for a role, and whose manager could not approve it. */
function* managerFindings(engine: Engine, node: RoleNode, at: number): Iterable<Finding | undefined> {
  const { role } = node;
  const lacking = { first: [] as string[], total: 0 };
  for (const [requester, entry] of engine.directory.users) {
    const [manager] = approversOf(engine, { requester, role }, "manager", at);
    const isLacking = manager === undefined && askingRightsOf(engine, entry, [], at).mayAskFor(role);
    if (isLacking) lacking.total++;
    if (isLacking && lacking.first.length < MOST_NAMED) lacking.first.push(quote(requester));
    yield undefined;
  }
  if (lacking.total === 0) return;
  const who = `${count(lacking.total, "user who may ask for it has", "users who may ask for it have")} no enabled manager`;
  yield aboutRole("undecidable-stage", node, `needs a manager's approval, and ${who}: ${someInWords(lacking)}`);
}

function obstacleTo(engine: Engine, role: Role, stage: Stage, times: number, at: number): string | undefined {
  if (stage === "administrator") return undefined;
  if (stage === "manager" && !hasManagers(engine)) return 'there is no static user attribute "manager" of type string';
  if (stage === "manager") return times > 1 ? "one manager can count for only one stage" : undefined;
  const approvers = approversOf(engine, { requester: ANYONE, role }, stage, at)[Symbol.iterator]();
  let found = 0;
  while (found < times && !approvers.next().done) found++;
  if (found === times) return undefined;
  if (found > 0) return `only ${count(found, "person", "people")} could decide those ${times} stages`;
  return stage === "owner" ? "it has no enabled owner" : "no enabled user holds that role in their own right";
}

function* stageFindings(engine: Engine, node: RoleNode, at: number): Iterable<Finding | undefined> {
  const stages = node.role.requestable?.approvals ?? [];
  for (const [index, stage] of stages.entries()) {
    const isAlike = (other: Stage) => sameData(other, stage);
    if (stages.findIndex(isAlike) !== index) continue;
    const obstacle = obstacleTo(engine, node.role, stage, stages.filter(isAlike).length, at);
    if (obstacle)
      yield aboutRole("undecidable-stage", node, `needs the approval of ${stageInWords(stage)}, but ${obstacle}`);
    else if (stage === "manager") yield* managerFindings(engine, node, at);
  }
}

const hasOnlyOwnersOf = (senior: Role, junior: Role) => (senior.owners ?? []).every((id) => isOwner(junior, id));

function skippedStage(senior: Role, stages: Stage[], junior: Role): Stage | undefined {
  const unused = stages.filter((stage) => stage !== "owner" || hasOnlyOwnersOf(senior, junior));
  for (const stage of junior.requestable?.approvals ?? []) {
    const match = unused.findIndex((other) => other === "administrator" || sameData(other, stage));
    if (match < 0) return stage;
    unused.splice(match, 1);
  }
  return undefined;
}

function isOpenToMore({ graph }: Engine, senior: Requestable, { by: allowed }: Requestable): boolean {
  if (!allowed) return false;
  const bringsAllowed = (name: string) => {
    const node = graph.roles.static.get(name);
    return [...reach(node ? [node] : [], juniorsOf)].some((junior) => allowed.includes(junior.name));
  };
  return !senior.by?.every(bringsAllowed);
}

/** How a senior role gets round the terms on which its junior is requested. */
function detourBy(engine: Engine, senior: Role, junior: Role, terms: Requestable): string | undefined {
  if (senior.everyone) return "everyone holds it";
  if (hasStages(junior) && senior.delegable) return "its holders can lend it with no approval";
  const isAssignable = senior.owners !== undefined && ownersMayAssign(senior);
  if (isAssignable && skippedStage(senior, ["owner"], junior)) return "its owners can assign it with no other approval";
  if (isAssignable && !senior.requestable) return "its owners can assign it with no time limit";
  const { requestable } = senior;
  if (!requestable || requestable.by?.length === 0) return undefined;
  const skipped = skippedStage(senior, requestable.approvals, junior);
  if (skipped === "owner") return `it can be requested without the approval of an owner of ${quote(junior.name)}`;
  if (skipped) return `it can be requested without the approval of ${stageInWords(skipped)}`;
  if (lengthOf(requestable.maxDuration) > lengthOf(terms.maxDuration)) return "it can be requested for longer";
  return isOpenToMore(engine, requestable, terms) ? "more people may ask for it" : undefined;
}

export function* requestFindings(engine: Engine, at: number): Iterable<Finding | undefined> {
  for (const node of engine.graph.roles.static.values()) {
    const { requestable } = node.role;
    if (!requestable) continue;
    yield* stageFindings(engine, node, at);
    for (const senior of reach(node.seniors, seniorsOf)) {
      const detour = detourBy(engine, senior.role, node.role, requestable);
      const predicate = `inherits ${quote(node.name)}, and is easier to get: ${detour}`;
      yield detour === undefined ? undefined : aboutRole("easier-senior", senior, predicate);
    }
  }
}
