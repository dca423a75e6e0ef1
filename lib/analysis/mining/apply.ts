import { finish } from "../../base/work";
import { FORMAT, policyFromData } from "../../policy/document/read";
import { copyPolicy, joinKey, type Policy } from "../../policy/model";
import { arrangeInSteps } from "./arrange";
import type { Mining } from "./mined-roles";
import { rewriteFor, type Rewrite } from "./rewrite";

/** A new policy. Throws a PolicyError if it would not be valid. */
export function applyRewrite(policy: Policy, { replaced, sections }: Rewrite): Policy {
  const base = copyPolicy(policy);
  const gone = new Set(replaced);
  for (const name of gone) base.role.delete(joinKey("static", name));
  for (const [key, { layer, role }] of base.membership)
    if (layer === "static" && gone.has(role)) base.membership.delete(key);
  return policyFromData({ format: FORMAT, ...sections }, base);
}

/** The policy with every proposal kept. */
export function minedPolicy(policy: Policy, mining: Mining): Policy {
  return applyRewrite(policy, rewriteFor(mining, finish(arrangeInSteps(mining.proposals, mining.permissions.length))));
}
