/** One JSON value or YAML document of a file. */
export interface Piece {
  text: string;
  /** The line of the file that it starts on. */
  line: number;
}

const DIVIDER = /^---\s*(#.*)?$/;
/** A blank line, a comment, or a directive such as `%YAML 1.2`. */
const NO_CONTENT = /^\s*(#|$)|^%/;
const OPENS_OBJECT = /^\s*\{/;

/** A file may hold many values: JSON, each opening on the line after the last one closed, or YAML divided by "---". */
export function piecesOf(text: string): Piece[] {
  const lines = text.split(/\r\n?|\n/);
  const pieces: Piece[] = [];
  let start: number | undefined;
  let isObject = false;
  let hasClosed = false;
  function endBefore(end: number): void {
    if (start !== undefined) pieces.push({ text: `${lines.slice(start, end).join("\n")}\n`, line: start + 1 });
    start = undefined;
  }

  for (const [index, line] of lines.entries()) {
    if (NO_CONTENT.test(line)) continue;
    const isDivider = DIVIDER.test(line);
    if (isDivider || (isObject && hasClosed && OPENS_OBJECT.test(line))) endBefore(index);
    if (isDivider) continue;
    if (start === undefined) isObject = OPENS_OBJECT.test(line);
    start ??= index;
    hasClosed = line.trimEnd().endsWith("}");
  }
  endBefore(lines.length);
  return pieces;
}
