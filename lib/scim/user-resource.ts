// A policy user, seen as a SCIM user: what the directory sent, and the policy's own values where it sent none.
import { own, type Json, type JsonObject } from "../base/json";
import { nfc } from "../base/text/unicode";
import type { Work } from "../base/work";
import type { User } from "../policy/model";
import { sentFor, type MappedAttribute } from "./mapping";
import { valuesAt } from "./match";
import { applyPatchInSteps, withValueAt } from "./patch";
import type { PatchStep } from "./read-patch";
import { sameName, userResourceWith } from "./schemas";
import { parsePath, type Path } from "./syntax";

/** A value that the directory did not send, and is shown so that it can adopt, compare and send back a user. */
interface Derived {
  path: Path;
  value: Json;
}

const USER_NAME = parsePath(userResourceWith(), "userName");
const DISPLAY_NAME = parsePath(userResourceWith(), "displayName");

/** Gives the SCIM id of the user with a policy id. */
export type FindScimId = (userId: string) => string | undefined;

/** Only where the value can be put back in exactly one way. */
function derivedFrom({ attribute, path, isManager }: MappedAttribute, user: User, findScimId: FindScimId): Derived[] {
  const value = own(user.attributes, attribute.name);
  const last = path.at(-1)?.definition;
  if (value === undefined || Array.isArray(value) || !last || path.some(({ filter }) => filter)) return [];
  if (last.name === "externalId") return [];
  if (isManager) {
    const id = findScimId(String(value));
    return id === undefined ? [] : [{ path, value: id }];
  }
  if (last.name === "emails") return [{ path, value: [{ value: String(value), type: "work", primary: true }] }];
  if (path.some(({ definition }) => definition.multiValued) || last.type === "boolean") return [];
  return [{ path, value: last.type === "any" ? value : String(value) }];
}

function overlap(left: Path, right: Path): boolean {
  return left.every(({ definition }, at) => sameName(definition.name, right[at]?.definition.name ?? definition.name));
}

const touches = (steps: readonly PatchStep[], path: Path) => steps.some((step) => overlap(step.path, path));

/** The user's name in the policy. */
export function nameIn({ displayName }: JsonObject): string | undefined {
  return typeof displayName === "string" && displayName !== "" ? nfc(displayName) : undefined;
}

export class UserResource {
  private readonly derived: Derived[];

  constructor(
    readonly user: User,
    readonly sent: JsonObject,
    mapped: readonly MappedAttribute[],
    findScimId: FindScimId,
  ) {
    const names: Derived[] = [{ path: USER_NAME, value: user.id }];
    if (user.name !== undefined) names.push({ path: DISPLAY_NAME, value: user.name });
    const all = [...names, ...mapped.flatMap((one) => derivedFrom(one, user, findScimId))];
    this.derived = all.filter(({ path }) => valuesAt(sent, path).length === 0);
  }

  /** Without what the server adds: the id, the groups and the rest. */
  get attributes(): JsonObject {
    const shown = this.derived.reduceRight((whole, { path, value }) => withValueAt(whole, path, value), this.sent);
    // Someone whom an administrator disabled stays active here, so that the directory still sends its own deactivation.
    return { ...shown, active: this.sent.active ?? !this.user.disabled };
  }

  /** What the directory will have sent after a PATCH. The policy's own values do not become the directory's by being shown. */
  *patchedInSteps(steps: readonly PatchStep[]): Work<JsonObject> {
    let shown = this.attributes;
    // What is added to a list is not added to the address that was only imported.
    const addedTo = steps.filter(({ verb, path }) => verb === "add" && path.length === 1 && !path[0]?.filter);
    for (const { path } of this.derived)
      if (path.length === 1 && touches(addedTo, path)) shown = withValueAt(shown, path, undefined);
    let patched = yield* applyPatchInSteps(shown, steps);
    for (const { path } of this.derived) if (!touches(steps, path)) patched = withValueAt(patched, path, undefined);
    return patched;
  }

  /** The attributes that a PATCH sets or clears. One that the directory has never spoken of keeps its imported value. */
  filledBy(steps: readonly PatchStep[], patched: JsonObject, mapped: MappedAttribute[]): MappedAttribute[] {
    const isSent = (one: MappedAttribute) => sentFor(one, patched).length + sentFor(one, this.sent).length > 0;
    // The name by which a manager was once found may be someone else's by now.
    const isSettled = ({ isManager, attribute }: MappedAttribute) =>
      isManager && Object.hasOwn(this.user.attributes, attribute.name);
    return mapped.filter((one) => touches(steps, one.path) || (isSent(one) && !isSettled(one)));
  }

  /** The same for the name. */
  isNameSetBy(steps: readonly PatchStep[], patched: JsonObject): boolean {
    return patched.displayName !== undefined || touches(steps, DISPLAY_NAME);
  }

  isUserNameSetBy(steps: readonly PatchStep[]): boolean {
    return touches(steps, USER_NAME);
  }
}
