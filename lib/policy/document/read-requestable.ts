import { NAMED_STAGES, type Requestable, type Stage } from "../model";
import { FAULTY_NAME, type Field } from "./field";
import { keysOf, MOST_STAGES, REQUESTABLE, ROLE_STAGE } from "./schemas";

function readStage(field: Field): Stage {
  if (!field.isMapping) return field.oneOf(NAMED_STAGES) ?? "administrator";
  return { role: field.fields(keysOf(ROLE_STAGE)).require("role")?.name() ?? FAULTY_NAME };
}

function readApprovals(field: Field): Stage[] {
  // A key that was left blank by mistake must not mean that nobody needs to approve.
  if (field.isBlank) field.fail("List the stages, or write [] for self-activation.");
  const stages = field.list().map(readStage);
  if (stages.length > MOST_STAGES) field.fail(`A request may have ${MOST_STAGES} stages at most.`);
  return stages;
}

/** In a merge, those who may ask add up, unless the document says that nobody may. */
function readAskers(field: Field, stored: string[] = []): string[] {
  const stated = field.names();
  return stated.length === 0 ? [] : [...stated, ...stored];
}

export function readRequestable(field: Field, stored?: Requestable): Requestable {
  const fields = field.fields(keysOf(REQUESTABLE));
  const by = fields.get("by");
  const approvals = fields.require("approvals", stored);
  return {
    by: by ? readAskers(by, stored?.by) : stored?.by,
    approvals: approvals ? readApprovals(approvals) : (stored?.approvals ?? []),
    maxDuration: fields.require("maxDuration", stored)?.duration() ?? stored?.maxDuration ?? "",
  };
}
