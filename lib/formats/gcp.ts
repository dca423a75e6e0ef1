import { quote } from "../base/text/phrases";
import type { Field } from "../policy/document/field";
import { decodeFile } from "./encoding";
import type { InputFile } from "./kinds";
import type { ReadOptions } from "./options";
import { piecesOf } from "./pieces";
import { refusal, type Report } from "./report";
import { RoleBook } from "./role-book";
import { Loose, readStructured } from "./structured";

const ROLE_KEYS = ["name", "title", "description", "includedPermissions", "stage", "etag", "deleted"];
const ROLE_NAME = /^((projects|organizations)\/[^/]+\/)?roles\//;

/** Role definitions as Google Cloud prints them. `storage.objects.get` is `get` on `storage.objects`. */
export function documentFromGcp(files: InputFile[], options: ReadOptions, report: Report) {
  const book = new RoleBook();
  const seen = new Set<string>();
  const switchedOff = new Set<string>();
  const patterns = new Set<string>();
  let hasGoogleRole = false;

  function readRole(definition: Loose): void {
    const name = definition.requireName("name");
    if (name === undefined) return;
    // Much else has a name, and would pass for a role that grants nothing.
    if (definition.get("includedPermissions") || ROLE_NAME.test(name)) hasGoogleRole = true;
    else if (definition.entries().some(([key]) => !ROLE_KEYS.includes(key)))
      return definition.field?.fail('This is not a Google Cloud role: it has no "includedPermissions".');
    if (seen.has(name)) definition.get("name")!.fail(`The role ${quote(name)} is given twice.`);
    seen.add(name);
    // Such a role grants nothing at Google.
    if (definition.get("deleted")?.boolean() || definition.get("stage")?.text() === "DISABLED")
      return void switchedOff.add(name);
    const role = book.role(name);
    role.description = ["title", "description"].flatMap((key) => definition.get(key)?.note() ?? []).join(": ");
    for (const field of definition.get("includedPermissions")?.list() ?? []) {
      const permission = field.name();
      if (permission === undefined) continue;
      const [, type, operation] = /^(.+)\.([^.]+)$/.exec(permission) ?? [];
      if (permission.includes("*")) patterns.add(permission);
      else if (type && operation) role.grant(type, operation);
      else field.fail(`${quote(permission)} is not a permission such as storage.objects.get.`);
    }
  }

  for (const { name, bytes } of files) {
    report.inFile(name, () => {
      for (const piece of piecesOf(decodeFile(bytes, options, report)))
        readStructured(piece, report, (root) => definitionsIn(root).forEach(readRole));
    });
  }
  if (!hasGoogleRole) throw refusal("invalid", "There are no roles of Google Cloud in this file.");
  report.leaveOut("Disabled and deleted roles", switchedOff);
  report.leaveOut("Permissions with wildcards", patterns);
  return book.document();
}

function definitionsIn(root: Field): Loose[] {
  if (Array.isArray(root.value)) return root.list().map((item) => new Loose(item));
  const mapping = new Loose(root);
  return mapping.get("roles") ? mapping.mappings("roles") : [mapping];
}
