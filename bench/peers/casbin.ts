import { createRequire } from "node:module";
import { NEEDS } from "../support/organisation";
import { asSent, type Contender } from "./contender";

// Its CommonJS build is the faster one: the other spreads objects through helper functions.
const { newEnforcer, newModelFromString } = createRequire(import.meta.url)("casbin") as typeof import("casbin");

const CONDITIONS: Record<keyof typeof NEEDS, string> = {
  dayShift: "r.env.isDayShift",
  onSite: 'r.env.network == "internal"',
  sameWard: "r.env.objectWard == r.env.userWard",
  cleared: "r.env.sensitivity <= r.env.clearance",
};

export const casbin: Contender = async ({ people, jobs, isLayered }, questions) => {
  const conditions = Object.entries(NEEDS).map(([name, operations]) => {
    const isExempt = operations.map((operation) => `r.act != "${operation}"`).join(" && ");
    return `(${isExempt} || ${CONDITIONS[name as keyof typeof NEEDS]})`;
  });
  // The cheap comparisons come first, so that the role graph is seldom searched.
  const matcher = ["r.obj == p.obj", "r.act == p.act", "g(r.sub, p.sub)", ...(isLayered ? conditions : [])];
  const model = `
    [request_definition]
    r = sub, obj, act, env
    [policy_definition]
    p = sub, obj, act
    [role_definition]
    g = _, _
    [policy_effect]
    e = some(where (p.eft == allow))
    [matchers]
    m = ${matcher.join(" && ")}`;
  const enforcer = await newEnforcer(newModelFromString(model));
  const rulesOf = (section: string) => enforcer.getModel().model.get(section)!.get(section)!;
  // Set directly, since addPolicies takes quadratic time.
  rulesOf("p").policy = jobs.map(({ name, type, operation }) => [name, type, operation]);
  rulesOf("g").policy = [
    ...jobs.flatMap(({ name, juniors }) => juniors.map((junior) => [name, junior.name])),
    ...people.flatMap(({ id, held }) => held.map(({ name }) => [id, name])),
  ];
  await enforcer.buildRoleLinks();
  const requests = asSent(
    questions.map(({ person: { id, ward, clearance }, type, operation, object, network, isDayShift }) => [
      id,
      type,
      operation,
      { isDayShift, network, userWard: ward, clearance, objectWard: object.ward, sensitivity: object.sensitivity },
    ]),
  );
  return (index) => enforcer.enforceSync(...requests[index]!);
};
