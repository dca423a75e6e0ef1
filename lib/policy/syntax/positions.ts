import { PolicyError, type PolicyErrorKind } from "../problems";

export interface Position {
  line: number;
  column: number;
}

/** Finds lines and columns, counted from 1, for offsets given in rising order. */
export function positionFinder(text: string): (offset: number) => Position {
  const lineBreak = /\r\n?|\n/g;
  let line = 1;
  let lineStart = 0;
  let next = lineBreak.exec(text);
  return (offset) => {
    while (next && next.index < offset) {
      line++;
      lineStart = lineBreak.lastIndex;
      next = lineBreak.exec(text);
    }
    return { line, column: Math.max(1, offset - lineStart + 1) };
  };
}

export function errorAt(kind: PolicyErrorKind, text: string, offset: number, message: string): PolicyError {
  return new PolicyError(kind, [{ path: "", message, ...positionFinder(text)(offset) }]);
}
