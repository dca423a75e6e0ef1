import { expect, test } from "vitest";
import { hierarchyOf } from "../../lib/console/hierarchy";
import { countCrossings, layOut } from "../../lib/console/hierarchy-layout";
import { engineOf, HOSPITAL, textOf } from "../support/policies";

test("two edges cross where their order changes between two ranks", () => {
  const route = (...places) => places.map((x, y) => ({ x, y }));
  expect(countCrossings([route(0, 1), route(1, 0)])).toBe(1);
  expect(countCrossings([route(0, 1), route(1, 1), route(1, 2)])).toBe(0);
});

test("no edges of the example hospital cross", () => {
  const hierarchy = hierarchyOf({ engine: engineOf(textOf(HOSPITAL)) }, "static", null);
  const { positions, routes } = layOut(hierarchy);
  expect(positions.size).toBe(hierarchy.nodes.length);
  expect(countCrossings(routes)).toBe(0);
});
