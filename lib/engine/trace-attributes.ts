import { own } from "../base/json";
import { sortedUnique } from "../base/text/unicode";
import type { AttributeValues } from "../policy/model";
import {
  acceptValue,
  callerMaySet,
  explainRefusedValue,
  SCOPES,
  type Scope,
  type Vocabulary,
} from "../rules/attributes";
import { sentProperties } from "./facts";
import type { AccessRequest } from "./request";
import type { AttributeTrace } from "./trace";

/** Where each declared attribute's value came from. */
export function traceAttributes(
  vocabulary: Vocabulary,
  request: AccessRequest,
  storedByScope: Partial<Record<Scope, AttributeValues>>,
): AttributeTrace[] {
  return SCOPES.flatMap((scope) =>
    sortedUnique(vocabulary[scope].keys()).flatMap((name): AttributeTrace | [] => {
      const attribute = vocabulary[scope].get(name)!;
      const stored = own(storedByScope[scope], name);
      const sent = own(sentProperties(request, scope), name);
      if (sent === undefined || sent === null)
        return stored === undefined ? [] : { scope, name, source: "stored", value: stored };
      if (!callerMaySet(attribute)) {
        const note = `${scope}.${name} is ${scope === "user" ? "static" : "store-only"}, so a caller cannot set it.`;
        return { scope, name, source: "dropped", value: shallow(sent), stored, note };
      }
      const value = acceptValue(attribute, sent);
      if (value === undefined)
        return { scope, name, source: "invalid", value: shallow(sent), note: explainRefusedValue(attribute, sent) };
      return { scope, name, source: stored === undefined ? "sent" : "override", value, stored };
    }),
  );
}

/** An unchecked value may nest too deep to be written as JSON. */
function shallow(value: unknown): unknown {
  const flat = (item: unknown) => (["string", "number", "boolean"].includes(typeof item) ? item : "…");
  return Array.isArray(value) ? value.map(flat) : flat(value);
}
