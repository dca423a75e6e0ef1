import { sortedBy } from "@/lib/analysis/mining/cover/effort";
import { transpose } from "@/lib/analysis/mining/cover/matrix";
import type { Mining } from "@/lib/analysis/mining/mined-roles";
import { compareNames } from "@/lib/base/text/unicode";

export const CANVAS = { width: 1200, height: 720 };

/** Mid tones, which show on the light surface and on the dark. Red is kept for what is lost. */
export const colourOf = (proposal: number) =>
  `hsl(${35 + ((180 + proposal * 107) % 280)} 62% ${proposal % 2 ? 46 : 58}%)`;
export const PLAIN = "#7d828f";
export const LOST = "#e5303f";

/** The users who have any access and the permissions, each in the order in which they are drawn. */
export interface Layout {
  users: number[];
  permissions: number[];
}

export interface Patch {
  users: number[];
  permissions: number[];
  colour: string;
}

export function layoutByName({ users, proposals, permissions }: Mining): Layout {
  const withAccess = [...new Set(proposals.flatMap(({ holders }) => holders))];
  return {
    users: withAccess.sort((left, right) => compareNames(users[left]!, users[right]!)),
    permissions: [...permissions.keys()].sort((left, right) =>
      compareNames(permissions[left]!.type, permissions[right]!.type),
    ),
  };
}

export const largestFirst = ({ proposals }: Mining) =>
  sortedBy([...proposals.keys()], (index) => -proposals[index]!.holders.length * proposals[index]!.permissions.length);

/**
 * The largest role comes out as one block, and each further one in as few pieces as that leaves room for.
 * Merged, one line stands for all with the same roles, so that a crowd does not squeeze out the small roles.
 */
export function layoutByRole(mining: Mining, isMerged: boolean): Layout {
  const roles = largestFirst(mining).map((index) => mining.proposals[index]!);
  const order = (lists: number[][], size: number) => {
    const rolesOf = transpose(lists, size);
    const compare = (left: number[], right: number[]) => {
      const at = left.findIndex((role, index) => role !== right[index]);
      return at < 0 || at >= right.length ? right.length - left.length : left[at]! - right[at]!;
    };
    const sorted = [...rolesOf.keys()]
      .filter((line) => rolesOf[line]!.length > 0)
      .sort((left, right) => compare(rolesOf[left]!, rolesOf[right]!));
    const isRepeat = (line: number, place: number) =>
      place > 0 && compare(rolesOf[sorted[place - 1]!]!, rolesOf[line]!) === 0;
    return isMerged ? sorted.filter((line, place) => !isRepeat(line, place)) : sorted;
  };
  return {
    users: order(
      roles.map(({ holders }) => holders),
      mining.users.length,
    ),
    permissions: order(
      roles.map(({ permissions }) => permissions),
      mining.permissions.length,
    ),
  };
}

/** Gives the stretches of pixels that some lines take up. Where lines outnumber pixels, each still gets one. */
function axis(order: number[], pixels: number) {
  const places = new Map(order.map((line, place) => [line, place]));
  const edge = (place: number) => Math.floor((place * pixels) / order.length);
  return (lines: number[]) => {
    const runs: { from: number; to: number }[] = [];
    for (const place of Int32Array.from(lines.flatMap((line) => places.get(line) ?? [])).sort()) {
      const from = edge(place);
      const last = runs.at(-1);
      const to = Math.max(from + 1, edge(place + 1));
      if (last && from <= last.to) last.to = to;
      else runs.push({ from, to });
    }
    return runs;
  };
}

/** Later patches lie on top. */
export function paint(context: CanvasRenderingContext2D, layout: Layout, patches: Patch[]): void {
  const down = axis(layout.users, CANVAS.height);
  const across = axis(layout.permissions, CANVAS.width);
  context.clearRect(0, 0, CANVAS.width, CANVAS.height);
  for (const { users, permissions, colour } of patches) {
    context.fillStyle = colour;
    const columns = across(permissions);
    for (const row of down(users))
      for (const { from, to } of columns) context.fillRect(from, row.from, to - from, row.to - row.from);
  }
}
