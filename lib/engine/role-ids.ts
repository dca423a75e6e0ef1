/** Roles as their ids, in ascending order. One small array is quicker to reach in memory than a Set of nodes. */
export type RoleIds = readonly number[];

export const idsOf = (nodes: Iterable<{ id: number }>): RoleIds =>
  Array.from(nodes, ({ id }) => id).sort((left, right) => left - right);

export function overlap(some: RoleIds, others: RoleIds): boolean {
  if (some.length > others.length) return overlap(others, some);
  let low = 0;
  for (let index = 0; index < some.length; index++) {
    const id = some[index]!;
    for (let high = others.length; low < high;) {
      const middle = (low + high) >>> 1;
      const other = others[middle]!;
      if (other === id) return true;
      if (other < id) low = middle + 1;
      else high = middle;
    }
  }
  return false;
}
