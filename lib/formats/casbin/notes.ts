import { joinFew, quote, quoteFew } from "../../base/text/phrases";
import { RESOURCE } from "./grants";
import { comparisonsOf } from "./matcher";
import { takesUnnamed, type Names } from "./names";
import type { CasbinPolicy } from "./policy";
import { PART_WORDS } from "./request-fields";

/** How to ask the converted policy, and where it allows less than Casbin does or than its author may think. */
export function notesOn(policy: CasbinPolicy, names: Names): string[] {
  return [
    ...notesOnOpenParts(policy, names),
    ...notesOnRoles(names),
    ...notesOnPlainText(policy, names),
    ...notesOnEmptyExpressions(policy),
  ];
}

function* notesOnOpenParts(policy: CasbinPolicy, { operations }: Names): Iterable<string> {
  if (policy.model.objectsAreIds)
    yield `Objects are matched by pattern. Ask about the type "${RESOURCE}", with Casbin's object as the id.`;
  else if (takesUnnamed(policy, "obj"))
    yield "The object types are the objects that the lines name. Others, which Casbin may allow, are now denied.";
  if (takesUnnamed(policy, "act")) {
    const listed = operations.length > 0 ? quoteFew(operations, 12) : "none, since no line names an action";
    yield `The operations are ${listed}. Other actions, which Casbin may allow, are now denied.`;
  }
  if (takesUnnamed(policy, "sub"))
    yield "What Casbin allows any subject, or those that match a pattern, goes to users. Others are now denied.";
}

function* notesOnRoles({ roles, users }: Names): Iterable<string> {
  const onlyRoles = [...roles].filter((role) => !users.has(role)).map(quote);
  if (onlyRoles.length === 0) return;
  yield (
    `A request with the role ${joinFew(onlyRoles, 3, "or")} as its subject is now denied, since roles are not users. ` +
    "If your application asks Casbin about roles, make every subject a user (--roles-as-users)."
  );
}

/** Text that looks as if it meant more than it does to Casbin. */
function* notesOnPlainText({ lines, links }: CasbinPolicy, { operations }: Names): Iterable<string> {
  const linked = [...links.values()].flatMap(({ names, domains }) => [...names, ...domains]);
  const starred = new Set(linked.flatMap((name) => (name?.includes("*") ? [name] : [])));
  if (starred.size > 0)
    yield (
      `In role links, a "*" is plain text (${quoteFew(starred)}). ` +
      "What a matching function in your application's code makes of it is not carried over."
    );

  const barred = operations.filter((operation) => operation.includes("|"));
  if (barred.length > 0) yield `This matcher takes "|" as part of an action's name, as in ${quoteFew(barred)}.`;

  const commented = [...lines.values()].flat().find(({ fields }) => fields.some((field) => /\s#/.test(field)));
  if (commented)
    yield `To Casbin, a "#" within a line starts no comment, so on line ${commented.number} it is part of a name.`;
}

/** A field that was left empty by mistake would otherwise allow everything in silence. */
function* notesOnEmptyExpressions({ model, lines }: CasbinPolicy): Iterable<string> {
  for (const comparison of comparisonsOf(model.matcher)) {
    const { part, operand } = comparison;
    if (comparison.kind !== "pattern" || comparison.name !== "regexMatch" || !("index" in operand)) continue;
    const empty = lines.get("p")?.find(({ fields }) => fields[operand.index] === "");
    if (empty) yield `To regexMatch, an empty field matches every ${PART_WORDS[part]}, as on line ${empty.number}.`;
  }
}
