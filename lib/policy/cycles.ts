/** Cycles among names, each as a list that ends with its first name. Uses no recursion. */
export function* findCycles(
  starts: Iterable<string>,
  juniorsOf: (name: string) => readonly string[],
): Iterable<string[]> {
  const finished = new Set<string>();
  for (const start of starts) {
    if (finished.has(start)) continue;
    const trail = [{ name: start, nextEdge: 0 }];
    const depthOf = new Map([[start, 0]]);
    while (trail.length > 0) {
      const top = trail.at(-1)!;
      const junior = juniorsOf(top.name)[top.nextEdge++];
      if (junior === undefined) {
        finished.add(top.name);
        depthOf.delete(top.name);
        trail.pop();
      } else if (depthOf.has(junior)) {
        yield [top.name, ...trail.slice(depthOf.get(junior)).map(({ name }) => name)];
      } else if (!finished.has(junior)) {
        depthOf.set(junior, trail.push({ name: junior, nextEdge: 0 }) - 1);
      }
    }
  }
}

const MOST_SHOWN = 40;

export function printCycle(cycle: string[]): string {
  const hidden = cycle.length - MOST_SHOWN;
  const shown = hidden > 1 ? [...cycle.slice(0, MOST_SHOWN - 2), `(${hidden} more)`, ...cycle.slice(-2)] : cycle;
  return shown.join(" → ");
}
