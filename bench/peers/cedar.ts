import { setFlagsFromString } from "node:v8";
import { preparsePolicySet, statefulIsAuthorized } from "@cedar-policy/cedar-wasm/nodejs";
import { groupBy } from "../../lib/base/collections";
import { NEEDS, withJuniors } from "../support/organisation";
import type { Contender } from "./contender";

// Node 20 can crash when it deoptimizes an inlined call into Wasm. Inlining saves nanoseconds of a call this long.
setFlagsFromString("--no-turbo-inline-js-wasm-calls");

const CONDITIONS: Record<keyof typeof NEEDS, string> = {
  dayShift: "context.isDayShift",
  onSite: 'context.network == "internal"',
  sameWard: "context.ward == principal.ward",
  cleared: "context.sensitivity <= principal.clearance",
};

const GUARDS = Object.entries(NEEDS).map(([name, operations]) => {
  const actions = operations.map((operation) => `Action::"${operation}"`).join(", ");
  return `forbid(principal, action in [${actions}], resource) unless { ${CONDITIONS[name as keyof typeof NEEDS]} };`;
});

const roleId = ({ name }: { name: string }) => ({ type: "Role", id: name });

/**
 * The policies are parsed ahead, and each call carries only the entities that it needs. Grants are either
 * a policy each, or data: then the caller finds the roles that list the permission, and Cedar has one `permit`.
 */
export function cedar(grantsAs: "policies" | "data"): Contender {
  return async ({ jobs, isLayered }, questions) => {
    const permits =
      grantsAs === "data"
        ? ["permit(principal, action, resource) when { principal in context.listedBy };"]
        : jobs.map(
            ({ name, type, operation }) =>
              `permit(principal in Role::"${name}", action == Action::"${operation}", resource == Type::"${type}");`,
          );
    const parsed = preparsePolicySet(grantsAs, {
      staticPolicies: [...permits, ...(isLayered ? GUARDS : [])].join("\n"),
    });
    if (parsed.type !== "success") throw new Error(`Cedar refused its policies: ${parsed.errors[0]?.message}`);
    const listing = groupBy(grantsAs === "data" ? jobs : [], ({ type, operation }) => `${type} ${operation}`);
    const calls = questions.map(({ person, type, operation, object, network, isDayShift }) => {
      const principal = { type: "User", id: person.id };
      const attrs = { ...(isLayered && { ward: person.ward, clearance: person.clearance }) };
      const listedBy = listing.get(`${type} ${operation}`)?.map((job) => ({ __entity: roleId(job) })) ?? [];
      return {
        principal,
        action: { type: "Action", id: operation },
        resource: { type: "Type", id: type },
        context: { listedBy, ...(isLayered && { ...object, network, isDayShift }) },
        entities: [{ uid: principal, attrs, parents: withJuniors(person.held).map(roleId) }],
        preparsedPolicySetId: grantsAs,
      };
    });
    return (index) => {
      const answer = statefulIsAuthorized(calls[index]!);
      if (answer.type !== "success") throw new Error(`Cedar failed: ${answer.errors[0]?.message}`);
      return answer.response.decision === "allow";
    };
  };
}
