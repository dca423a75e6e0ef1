import { atLine, type Report } from "../report";

export interface Setting {
  value: string;
  line: number;
}

/** A model's lines by "section key", with Casbin's rules for comments and continued lines. */
export function readSettings(text: string, report: Report): Map<string, Setting> {
  const settings = new Map<string, Setting>();
  let section = "";
  let pending = "";
  let start = 0;

  function finishSetting(): void {
    if (!pending) return;
    const [, key, value = ""] = /^(\w+)\s*=\s*(.*)$/.exec(pending) ?? [];
    const advice = section
      ? "A line that goes on in the next must end with a backslash."
      : "Give the model first, then the policy.";
    if (key) settings.set(`${section} ${key}`, { value, line: start });
    else report.fail(atLine(start), `Expected a line such as r = sub, obj, act. ${advice}`);
    pending = "";
  }

  for (const [index, written] of text.split(/\r\n?|\n/).entries()) {
    const line = written.replace(/[#;].*/, "").trim();
    if (!pending) start = index + 1;
    if (/^\[.*\]$/.test(line)) {
      finishSetting();
      section = line.slice(1, -1);
    } else if (line.endsWith("\\")) {
      pending += line.slice(0, -1).trim();
    } else if (line) {
      pending += line;
      finishSetting();
    }
  }
  // Casbin would read what there is, but a matcher that was cut short may allow more than the whole one.
  if (pending) report.fail(atLine(start), "This line is continued, but nothing follows it.");
  return settings;
}
