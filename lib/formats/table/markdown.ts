import { groupBy } from "../../base/collections";
import { rowsOf, type NamedSheet, type Row } from "./sheet";

const isRule = (line: string) => line.includes("|") && line.includes("-") && /^[\s|:-]+$/.test(line);

const EMOJI: Record<string, string> = {
  ":white_check_mark:": "✅",
  ":heavy_check_mark:": "✔",
  ":x:": "❌",
  ":no_entry:": "⛔",
  ":o:": "⭕",
  "&nbsp;": " ",
  "&check;": "✓",
};

/** Without emphasis, code marks and links. A star that pairs with none stays, since it may call a footnote. */
function plainText(markup: string): string {
  return markup
    .replace(/<br ?\/?>/gi, "\n")
    .replace(/:\w{1,30}:|&\w{1,6};/g, (code) => EMOJI[code] ?? code)
    .replace(/\[([^[\]]{1,200})\]\([^()]{0,500}\)/g, "$1")
    .replace(/`([^`]{1,300})`|\*\*([^*]{1,300})\*\*|^\s?\*([^*\s][^*]{0,300})\*\s?$/g, "$1$2$3")
    .replace(/\\([\\*_|`])/g, "$1");
}

function cellsOf(line: string): string[] {
  const inner = line
    .trim()
    .replace(/^\|/, "")
    .replace(/(?<!\\)\|$/, "");
  return inner.split(/(?<!\\)\|/).map((cell) => plainText(cell.trim()));
}

/** Readers never see them. Their line breaks stay, so that the rows keep their numbers. */
const withoutComments = (text: string) =>
  text.replace(/<!--.*?(-->|$)/gs, (comment) => comment.replace(/[^\r\n]/g, ""));

const rowAt = (cells: string[], index: number): Row[] => rowsOf([cells]).map((row) => ({ ...row, number: index + 1 }));

/**
 * The tables of a Markdown text, each named by the heading above it. Its rows are numbered by their lines.
 * Tables with the same header are parts of one, with each heading as a row between them.
 */
export function readMarkdown(text: string): NamedSheet[] {
  if (!/^[ |:]*-[ |:-]*\|/m.test(text.slice(0, 1 << 18))) return [];
  const lines = withoutComments(text).split(/\r\n?|\n/);
  const written = text.split(/\r\n?|\n/);
  const remarks: string[] = [];
  const tables: { heading: string; header: string[]; rows: Row[] }[] = [];
  let heading = "";
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    if (!line.includes("|") || !isRule(lines[index + 1] ?? "")) {
      if (line.startsWith("#")) heading = plainText(line.replace(/^#+/, "").trim());
      // A star and a blank begin a list's item, and a footnote too.
      else if (line.trim()) remarks.push(plainText(line.replace(/^\s{0,8}[->]\s/, "").trim()));
      continue;
    }
    const header = cellsOf(line);
    const rows = rowAt(header, index);
    const isCommentedOut = (at: number) => lines[at]?.trim() === "" && written[at]?.includes("|");
    for (index += 2; lines[index]?.includes("|") || isCommentedOut(index); index++) {
      const cells = cellsOf(lines[index]!);
      rows.push(...rowAt([...cells, ...header.slice(cells.length).fill("")], index));
    }
    index--;
    tables.push({ heading, header, rows });
  }

  const alike = groupBy(tables, ({ header }) => header.join("\n"));
  return [...alike.values()].map((parts, at) => ({
    name: `${at + 1}: ${parts[0]!.heading || parts[0]!.header.join(", ")}`.slice(0, 80),
    format: "markdown",
    remarks,
    rows: parts.flatMap(({ heading, header, rows: [first, ...body] }, part) => {
      const isNamed = parts.length > 1 && heading !== "" && first;
      const between = isNamed ? [{ ...first, cells: [heading], width: header.length, isHeading: true }] : [];
      return [...(part === 0 && first ? [first] : []), ...between, ...body];
    }),
  }));
}
