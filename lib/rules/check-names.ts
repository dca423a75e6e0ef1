import { didYouMean } from "../base/text/nearest-name";
import { quote } from "../base/text/phrases";
import { SCOPES, TAKEN_NAMES, type Layer, type Scope, type Vocabulary } from "./attributes";
import type { Builtin, Expression } from "./expression";
import { TYPE_OF_ATTRIBUTE } from "./types";

export function isScope(name: string): name is Scope {
  return (SCOPES as readonly string[]).includes(name);
}

const STATIC_ONLY = "A static role's rule may read only user.id and static user attributes";

/** What `scope.name` means in a rule of this layer, or a message that says why it cannot be read. */
export function resolveAttribute(
  scope: Scope,
  name: string,
  layer: Layer,
  vocabulary: Vocabulary,
): Expression | string {
  if (layer === "static" && scope !== "user") return `${STATIC_ONLY}, not ${scope}.${name}.`;
  if (layer === "dynamic" && scope === "object") {
    return `A dynamic role's rule cannot read object.${name}. Conditions on objects belong in an object role.`;
  }
  if (scope === "context" && name === "session") return "context.session names the session, and rules cannot read it.";
  if (TAKEN_NAMES[scope].includes(name))
    return { kind: "builtin", name: `${scope}.${name}` as Builtin, type: "string" };
  const attribute = vocabulary[scope].get(name);
  if (!attribute) {
    const hint = didYouMean(name, [...vocabulary[scope].keys(), ...(scope === "context" ? [] : TAKEN_NAMES[scope])]);
    return `There is no ${scope} attribute ${quote(name)}.${hint}`;
  }
  if (layer === "static" && attribute.dynamic) return `${STATIC_ONLY}, and user.${name} is dynamic.`;
  return { kind: "attribute", scope, name, slot: attribute.slot, type: TYPE_OF_ATTRIBUTE[attribute.type] };
}

/** The same for a bare name that is no loop variable. */
export function resolveBareName(name: string, layer: Layer, vocabulary: Vocabulary): Expression | string {
  if (name === "now") {
    return layer === "static" ? `${STATIC_ONLY}, not now.` : { kind: "builtin", name, type: "timestamp" };
  }
  if (isScope(name)) return `${quote(name)} needs an attribute after it, as in ${name}.something.`;
  const scope = SCOPES.find((candidate) => vocabulary[candidate].has(name));
  const hint = scope ? ` Did you mean "${scope}.${name}"?` : didYouMean(name, [...SCOPES, "now"]);
  return `There is nothing named ${quote(name)}.${hint || ` If it is text, write ${quote(name)} with its quotes.`}`;
}
