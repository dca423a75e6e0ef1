import { joinWords, quote } from "../base/text/phrases";
import type { Field } from "../policy/document/field";
import { readSource } from "../policy/syntax/source";
import { decodeFile } from "./encoding";
import type { InputFile } from "./kinds";
import type { ReadOptions } from "./options";
import { refusal, WHOLE_FILE, type Report } from "./report";
import { Loose, readFields } from "./structured";

/** Gives the reader every part of one realm: its export, and its files of users. Each realm has users of its own. */
export function readChosenRealm(
  files: InputFile[],
  options: ReadOptions,
  report: Report,
  read: (part: Loose) => void,
): void {
  const sources = files.map(({ name, bytes }) => ({
    file: name,
    source: report.inFile(name, () => readSource(decodeFile(bytes, options, report))),
  }));
  function forEachPart(visit: (part: Loose, realm: string | undefined) => void): void {
    function visitAll(root: Field): void {
      for (const part of partsOf(root)) visit(part, part.get("realm")?.name());
    }
    for (const { file, source } of sources) report.inFile(file, () => readFields(source, visitAll));
  }

  const realms = new Set<string>();
  forEachPart((_, realm) => realm !== undefined && realms.add(realm));
  const chosen = chooseRealm([...realms], options, report);
  forEachPart((part, realm) => {
    if (realm === undefined && realms.size > 1)
      part.field?.fail('There are several realms, and this names no "realm".');
    else if (realm === undefined || realm === chosen) read(part);
  });
  const others = [...realms].filter((realm) => realm !== chosen);
  report.leaveOut("Other realms, with their users", others);
}

function partsOf(root: Field): Loose[] {
  return (Array.isArray(root.value) ? root.list() : [root]).map((field) => {
    const part = new Loose(field);
    if (!["realm", "users", "roles", "groups"].some(part.get)) field.fail("This is not a Keycloak realm export.");
    return part;
  });
}

function chooseRealm(realms: string[], { realm: wanted }: ReadOptions, report: Report): string | undefined {
  if (wanted === undefined ? realms.length <= 1 : realms.includes(wanted)) return wanted ?? realms[0];
  const found = joinWords(realms.map(quote));
  const unknown = wanted === undefined ? undefined : `There is no realm ${quote(wanted)} in the export`;
  if (realms.length === 0) throw refusal("invalid", `${unknown}, which names none.`);
  report.ask(WHOLE_FILE, {
    option: "realm",
    text: unknown ? `${unknown}, which has ${found}.` : `Import one realm at a time: ${found} have their own users.`,
    choices: Object.fromEntries(realms.map((realm) => [realm, realm])),
  });
  throw report.error();
}
