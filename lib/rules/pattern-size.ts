const TOKEN = /\\[pPx]\{[^}]{0,40}\}|\\.|\[\^?\]?(?:\\.|[^\]\\[]){0,200}\]|\{(\d{1,4})(?:,(\d{0,4}))?\}|[^]/g;

/** RE2 refuses a pattern whose repetitions, one inside another, come to more. */
const MOST_REPEATS = 1000;

/** About how many instructions a pattern compiles to, without compiling it. A few characters can stand for thousands. */
export function estimatePatternSize(pattern: string): number {
  const outer: number[] = [];
  let size = 0;
  let lastSize = 0;
  for (const [token, least, most] of pattern.matchAll(TOKEN)) {
    if (token === "(") {
      outer.push(size);
      size = lastSize = 0;
    } else if (token === ")") {
      lastSize = size + 2;
      size = (outer.pop() ?? 0) + lastSize;
    } else if (least === undefined) {
      lastSize = 1;
      size++;
    } else {
      const repeated = (lastSize + 1) * Math.max(1, Number(most || least));
      size += repeated - lastSize;
      lastSize = repeated;
    }
  }
  const total = outer.reduce((sum, part) => sum + part, size);
  return Math.min(total, pattern.length * MOST_REPEATS);
}
