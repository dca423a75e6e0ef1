import { own } from "../../base/json";
import type { TableKind } from "../kinds";
import { fold, HEADERS, PLAIN_IDS, words } from "./headers";
import { fieldsOf, type Field } from "./layout";

/** In a list of objects, "email" or "module" is an attribute. */
const OF_OBJECTS = {
  id: PLAIN_IDS,
  type: words("objecttype type resourcetype resource object permission permissions entitlement perm"),
};

const namesOf = (kind: TableKind, field: Field) =>
  own<string[]>(kind === "objects" ? OF_OBJECTS : HEADERS, field) ?? [];

/** For each field that a header names, its column. */
export function matchHeaders(headers: string[], kind: TableKind, fields = fieldsOf(kind)): Map<Field, number> {
  const folded = headers.map(fold);
  const found = new Map<Field, number>();
  for (const field of fields) {
    const index = namesOf(kind, field)
      .map((name) => folded.indexOf(name))
      .find((at) => at >= 0);
    if (index === undefined) continue;
    found.set(field, index);
    folded[index] = "";
  }
  return found;
}
