import { toStorable } from "../../base/text/unicode";
import { LIMITS } from "../../policy/limits";

/** Leaves room for the number that tells equal names apart. */
const LONGEST = LIMITS.nameLength - 16;

/** For a name that is made up here, and so may be cut. */
export const roleName = (name: string) => (name.length > LONGEST ? `${toStorable(name.slice(0, LONGEST))}…` : name);
