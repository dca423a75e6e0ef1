import { expect, test } from "vitest";
import { finish } from "../../lib/base/work";
import { changeInWords } from "../../lib/console/change-words";
import { foldRenamesInSteps } from "../../lib/policy/renames/fold";
import { idOfAddress } from "../../lib/policy/renames/rename";
import { followAddress } from "../../lib/policy/renames/trail";

const rename = (from, to) => ({ kind: "user", from, to });
const user = (before, after) => ({ kind: "user", before: before && { id: before }, after: after && { id: after } });
const member = (id) => id && { layer: "static", role: "nurse", user: id, periods: [{}] };
const membership = (before, after) => ({ kind: "membership", before: member(before), after: member(after) });
const RENAMED = [user("ann", null), user(null, "lee")];

test.each([
  ["a membership that follows is kept", [membership("ann", null), membership(null, "lee"), ...RENAMED], "Renamed Kept"],
  ["a revocation beside it stays one", [membership("ann", null), ...RENAMED], "Renamed Removed"],
  ["a new user takes the old id", [user("ann", "ann"), user(null, "lee")], "Renamed Added"],
  ["it takes a deleted user's id", [user("ann", null), user("lee", "lee")], "Renamed Removed"],
])("a rename is told first, where %s", (_, changes, verbs) => {
  const folded = finish(foldRenamesInSteps(changes, [rename("ann", "lee")]));
  expect(folded.map((change) => changeInWords(change, "UTC").verb).join(" ")).toBe(verbs);
});

test("an address is followed through a swap, and not to whoever takes its name", () => {
  const at = (id) => ({ kind: "user", key: [id] });
  const idsOf = (ids) => new Set(ids.map((id) => idOfAddress(at(id))));
  const follow = (id, renames, deleted, written) =>
    followAddress(at(id), 1, [{ revision: 2, renames, deleted: idsOf(deleted), written: idsOf(written) }]);
  const swap = [rename("ann", "spare"), rename("lee", "ann"), rename("spare", "lee")];
  expect(follow("ann", swap, [], ["ann", "lee"])).toEqual(at("lee"));
  expect(follow("lee", [rename("ann", "lee")], ["ann"], ["lee"])).toBeUndefined();
  expect(follow("ann", [rename("ann", "lee")], ["ann"], [])).toBeUndefined();
});
