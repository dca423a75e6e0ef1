export function percentile(values: readonly number[], fraction: number): number {
  if (values.length === 0) throw new Error("Nothing was measured.");
  return values.toSorted((left, right) => left - right)[Math.ceil(fraction * values.length) - 1]!;
}

export const median = (values: readonly number[]) => percentile(values, 0.5);

/** Takes the measurements in turns, so that other load on the machine falls on all alike. */
export async function inTurns<Sample>(rounds: number, measures: (() => Sample | Promise<Sample>)[]) {
  const samples = measures.map((): Sample[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, measure] of measures.entries()) samples[index]!.push(await measure());
  }
  return samples;
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export const figure = (value: number) => value.toLocaleString("en", { maximumSignificantDigits: 3 });
export const times = (ratio: number) => `${figure(ratio)}×`;

/** In Markdown, ready for docs/performance.md. */
export function printTable(title: string, head: string[], rows: (string | number)[][]): void {
  const lines = [head, ...rows].map((row) => row.map((cell) => (typeof cell === "number" ? figure(cell) : cell)));
  const widths = head.map((_, column) => Math.max(...lines.map((line) => line[column]!.length)));
  const [first, ...rest] = lines.map((line) => line.map((cell, column) => cell.padEnd(widths[column]!)));
  const table = [first!, widths.map((width) => "-".repeat(width)), ...rest].map((line) => `| ${line.join(" | ")} |`);
  console.log(["", title, "", ...table].join("\n"));
}

/** The numbers of users that the arguments name. */
export function sizesIn(args: string[], defaults = [1000, 10_000, 100_000]): number[] {
  const sizes = args.map(Number);
  if (!sizes.every((size) => size >= 1000 && size % 100 === 0))
    throw new Error("Give numbers of users: whole hundreds, from 1000 up.");
  return sizes.length > 0 ? sizes : defaults;
}
