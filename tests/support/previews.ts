import { previewAsJson, previewInSteps } from "../../lib/analysis/impact/preview";
import { finish } from "../../lib/base/work";
import { diffPolicies } from "../../lib/policy/changes";
import { engineOf, MONDAY } from "./policies";

/** The preview of going from one document to another. */
export function previewBetween(older, newer, { at = MONDAY, renames = [] } = {}) {
  const before = engineOf(older);
  const after = engineOf(newer);
  return finish(previewInSteps(before, after, { changes: diffPolicies(before.policy, after.policy), renames }, at));
}

/** The same, as `diff --json` prints it. */
export const previewOf = (older, newer, options) =>
  JSON.parse([...previewAsJson(previewBetween(older, newer, options))].join(""));
