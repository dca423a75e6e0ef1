import { quote } from "../base/text/phrases";
import type { Field } from "../policy/document/field";
import { decodeFile } from "./encoding";
import type { InputFile } from "./kinds";
import type { ReadOptions } from "./options";
import { refusal, type Report } from "./report";
import { RoleBook } from "./role-book";
import { Loose, readStructured } from "./structured";

/** Role definitions as Google Cloud prints them. `storage.objects.get` is `get` on `storage.objects`. */
export function documentFromGcp(files: InputFile[], options: ReadOptions, report: Report) {
  const book = new RoleBook();
  const seen = new Set<string>();
  const switchedOff = new Set<string>();
  const patterns = new Set<string>();

  function readRole(definition: Loose): void {
    const name = definition.requireName("name");
    if (name === undefined) return;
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
      for (const { text, line } of piecesOf(decodeFile(bytes, options, report)))
        readStructured(text, report, (root) => definitionsIn(root).forEach(readRole), line);
    });
  }
  if (seen.size === 0) throw refusal("invalid", "There are no roles in this file.");
  report.leaveOut("Disabled and deleted roles", switchedOff);
  report.leaveOut("Permissions with wildcards", patterns);
  return book.document();
}

function definitionsIn(root: Field): Loose[] {
  if (Array.isArray(root.value)) return root.list().map((item) => new Loose(item));
  const mapping = new Loose(root);
  return mapping.get("roles") ? mapping.mappings("roles") : [mapping];
}

/** A file may hold many values: JSON, each opening on the line after the last one closed, or YAML divided by "---". */
function piecesOf(text: string): { text: string; line: number }[] {
  const pieces = [{ text: "", line: 1 }];
  const isOneList = /^\s*\[/.test(text);
  let hasClosed = false;
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const isDivider = /^---\s*$/.test(line);
    if (isDivider || (hasClosed && !isOneList && /^\s*\{/.test(line))) pieces.push({ text: "", line: index + 1 });
    pieces.at(-1)!.text += isDivider ? "\n" : `${line}\n`;
    if (line.trim()) hasClosed = line.trimEnd().endsWith("}");
  }
  return pieces.filter((piece) => !/^\s*$/.test(piece.text.replace(/^#.*/gm, "")));
}
