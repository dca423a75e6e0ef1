import { isRecord } from "../../base/json";
import type { Attribute } from "../../rules/attributes";
import type { Field } from "./field";
import type { MergeNotices } from "./merge-notices";

interface Declaration {
  field: Field;
  /** The document's users or objects, whichever may hold this attribute. */
  holders: Field | undefined;
}

/**
 * A converter guesses a type from the cells, and prints it bare beside them.
 * A guess must not replace what someone declared, so a type written like that never does.
 */
export function settleType(
  stated: Attribute,
  stored: Attribute,
  { field, holders }: Declaration,
  notices: MergeNotices,
): Attribute {
  if (stated.type === stored.type) return stated;
  if (field.isMapping || !givesValuesOf(stated.name, holders)) {
    const loss = stored.values && !stated.values ? ", without its list of values" : "";
    notices.add("types", () => `${stored.scope}.${stored.name} (from ${stored.type} to ${stated.type}${loss})`);
    return stated;
  }
  if (stated.type === "integer" && stored.type === "number") return stored;
  field.fail(
    `${stored.scope}.${stored.name} is stored as ${stored.type}, not as ${stated.type}. ` +
      `To keep that type, write it here, or convert the table with --type ${stored.name}=${stored.type}. ` +
      `To change it, write { type: ${stated.type} }.`,
  );
  return stated;
}

function givesValuesOf(name: string, holders: Field | undefined): boolean {
  const listed = holders?.value;
  const holdsIt = (holder: unknown) =>
    isRecord(holder) && isRecord(holder.attributes) && Object.hasOwn(holder.attributes, name);
  return Array.isArray(listed) && listed.some(holdsIt);
}
