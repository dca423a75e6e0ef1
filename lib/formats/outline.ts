/** A key of JSON or YAML text. Lists are passed through, so the keys of a list's items count as the list's own. */
export interface Key {
  name: string;
  parent?: Key;
  /** How its value starts, without quotes. */
  value: string;
}

const FLOW_START = /^\s*(\[\s*)?\{(?!\{)/;
const FLOW_TOKEN = /"(?:[^"\\\n]|\\.)*"?|[{}[\]:,]|[^\s"{}[\]:,]+/g;
const BLOCK_KEY = /^([ \t-]*)["']?([A-Za-z_][\w./-]*)["']?[ \t]*:(?:[ \t]+["']?(.*))?$/s;
/** What YAML has at the start of a line besides keys: blanks, list items, brackets, and an empty document's null. */
const OTHER_YAML = /^[\s{}\]-]|^null$/;
const SAMPLE_LINES = 20;

/** The keys in some lines with no comments, which may be cut off or damaged. Other text, such as a table, has none. */
export function outlineOf(lines: string[]): Key[] {
  const text = lines.join("\n");
  if (FLOW_START.test(text)) return flowKeys(text);
  // A table's title may look like a key, but its rows do not.
  const isYaml = lines.slice(0, SAMPLE_LINES).every((line) => BLOCK_KEY.test(line) || OTHER_YAML.test(line));
  return isYaml ? blockKeys(lines) : [];
}

function flowKeys(text: string): Key[] {
  const keys: Key[] = [];
  const open: (Key | undefined)[] = [];
  let awaitingValue: Key | undefined;
  let previous = "";
  for (const [token] of text.matchAll(FLOW_TOKEN)) {
    const owner = awaitingValue;
    awaitingValue = undefined;
    if (token === ":") {
      awaitingValue = { name: previous, parent: open.at(-1), value: "" };
      keys.push(awaitingValue);
    } else if (token === "{" || token === "[") {
      open.push(owner ?? open.at(-1));
    } else if (token === "}" || token === "]") {
      open.pop();
    } else {
      previous = token.replace(/^["']|["']$/g, "");
      if (owner) owner.value = previous;
    }
  }
  return keys;
}

function blockKeys(lines: string[]): Key[] {
  const keys: Key[] = [];
  const open: { key: Key; indent: number }[] = [];
  for (const line of lines) {
    const [, lead = "", name, value = ""] = BLOCK_KEY.exec(line) ?? [];
    if (name === undefined) continue;
    while ((open.at(-1)?.indent ?? -1) >= lead.length) open.pop();
    const key = { name, parent: open.at(-1)?.key, value };
    keys.push(key);
    open.push({ key, indent: lead.length });
  }
  return keys;
}
