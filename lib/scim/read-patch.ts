import { isRecord } from "../base/json";
import { formatNumber, quote } from "../base/text/phrases";
import { describeSent } from "../rules/attributes";
import { badRequest } from "./errors";
import { keyIn, partOf } from "./match";
import { requireRecord } from "./read-resource";
import { isExtension, type Definition } from "./schemas";
import { parsePath, pathInWords, type Path } from "./syntax";

const VERBS = ["add", "replace", "remove"] as const;
const MOST_OPERATIONS = 1000;

/** One change to one attribute. Its value has not been checked yet. */
export interface PatchStep {
  verb: (typeof VERBS)[number];
  path: Path;
  value: unknown;
}

/** A value that is an object of attributes stands for one step for each. */
function spread(parent: Definition, step: PatchStep, ownId: string): PatchStep[] {
  if (!isRecord(step.value)) {
    const problem = step.path.length === 0 ? "With no path, the value" : pathInWords(step.path);
    throw badRequest("invalidValue", `${problem} must be an object of attributes, not ${describeSent(step.value)}.`);
  }
  return Object.entries(step.value).flatMap(([key, value]) => {
    const inner = parsePath(parent, key);
    const [first] = inner;
    if (!first) throw badRequest("invalidPath", `Send the attributes of ${quote(key)} at the top of the value.`);
    // Providers send back what they have read. Only another resource's id is a mistake.
    const isOtherId = first.definition.name === "id" && value !== ownId;
    if (inner.some(({ definition }) => definition.mutability === "readOnly") && !isOtherId) return [];
    return stepsOf({ verb: step.verb, path: [...step.path, ...inner], value }, ownId);
  });
}

function stepsOf(step: PatchStep, ownId: string): PatchStep[] {
  const { verb, path, value } = step;
  const definitions = path.map(({ definition }) => definition);
  if (definitions.some(({ mutability }) => mutability === "writeOnly")) return [];
  if (definitions.some(({ mutability }) => mutability !== undefined))
    throw badRequest("mutability", `${pathInWords(path)} cannot be changed.`);
  if (verb === "remove") return [step];
  if (value === null) return [{ verb: "remove", path, value: undefined }];

  // The parts of a name or an extension that are not mentioned stay. A manager is one reference, and is replaced whole.
  const last = definitions.at(-1);
  const keepsOtherParts = last && (isExtension(last.name) || (last.name === "name" && last.type === "complex"));
  return keepsOtherParts ? spread(last, step, ownId) : [step];
}

function readOperation(resource: Definition, operation: unknown, place: string, ownId: string): PatchStep[] {
  if (!isRecord(operation)) throw badRequest("invalidSyntax", `${place} must be an object.`);
  const op = partOf(operation, "op");
  const verb = VERBS.find((candidate) => typeof op === "string" && candidate === op.toLowerCase());
  if (!verb) throw badRequest("invalidSyntax", `${place}.op must be add, replace or remove, not ${describeSent(op)}.`);
  if (verb !== "remove" && keyIn(operation, "value") === undefined)
    throw badRequest("invalidValue", `${place} has no value to ${verb}.`);

  const source = partOf(operation, "path") ?? "";
  if (typeof source !== "string") throw badRequest("invalidPath", `${place}.path must be text.`);
  const step = { verb, path: source === "" ? [] : parsePath(resource, source), value: partOf(operation, "value") };
  if (step.path.length > 0) return stepsOf(step, ownId);
  if (verb === "remove") throw badRequest("noTarget", `${place} has no path, so it does not say what to remove.`);
  return spread(resource, step, ownId);
}

/** The body of a PATCH (RFC 7644, 3.5.2), for the resource with this id. */
export function readPatch(resource: Definition, body: unknown, ownId: string): PatchStep[] {
  const operations = partOf(requireRecord(body), "Operations");
  if (!Array.isArray(operations) || operations.length === 0)
    throw badRequest("invalidSyntax", "Operations must be a list of one operation or more.");
  const tooMany = () =>
    badRequest("tooMany", `A PATCH may have ${formatNumber(MOST_OPERATIONS)} operations at most. Send it in parts.`);
  if (operations.length > MOST_OPERATIONS) throw tooMany();
  const steps = operations.flatMap((item, index) => readOperation(resource, item, `Operations[${index}]`, ownId));
  if (steps.length > MOST_OPERATIONS) throw tooMany();
  return steps;
}
