import { readFileSync } from "node:fs";
import { newEnforcer, newModelFromString, StringAdapter } from "casbin";
import { Engine } from "../../lib/engine/engine";
import { openImport } from "../../lib/formats/read";
import { Report } from "../../lib/formats/report";
import { documentOf } from "../../lib/policy/document/write";
import { emptyPolicy } from "../../lib/policy/model";
import { ask, MONDAY } from "./policies";

/** Imports texts or bytes. A refusal gives `problems`, each as "place: message". */
export async function imported(kind, contents, options = {}, { base = emptyPolicy(), mode = "merge" } = {}) {
  const files = [contents].flat().map((content, index) => ({ name: `file-${index + 1}`, bytes: Buffer.from(content) }));
  const report = new Report();
  try {
    const opened = await openImport(files, kind, options, report);
    const policy = opened.into(base)[mode]();
    return { kind: opened.kind, policy, document: documentOf(policy), notes: report.notes, leftOut: report.leftOut };
  } catch (error) {
    if (!error.problems) throw error;
    const problems = error.problems.map(({ path, line, message }) =>
      [line ? `line ${line}` : path, message].filter(Boolean).join(": "),
    );
    return { problems, refusal: error.kind };
  }
}

/** Every "user operation type" that a policy allows. */
export function allowedIn(policy, context = undefined) {
  const engine = new Engine(policy, () => MONDAY);
  const permissions = [...policy.objectType.values()].flatMap(({ name, operations }) =>
    operations.map((operation) => [operation, name]),
  );
  return [...policy.user.keys()]
    .flatMap((user) => permissions.map((permission) => [user, ...permission]))
    .filter(([user, operation, type]) => engine.decide(ask(user, operation, type, "1", { context })).decision)
    .map((triple) => triple.join(" "))
    .sort();
}

/** What the casbin package allows these users, in the same form. */
export async function allowedByCasbin(model, policy, { users, objects, actions, domain }) {
  const enforcer = await newEnforcer(newModelFromString(model), new StringAdapter(policy));
  const request = (user, object, action) => (domain ? [user, domain, object, action] : [user, object, action]);
  return users
    .flatMap((user) => objects.flatMap((object) => actions.map((action) => [user, object, action])))
    .filter(([user, object, action]) => enforcer.enforceSync(...request(user, object, action)))
    .map(([user, object, action]) => `${user} ${action} ${object}`)
    .sort();
}

export function casbinModel({
  fields = "sub, obj, act",
  more = "",
  roles = [],
  effect = "some(where (p.eft == allow))",
  matcher,
}) {
  return [
    `[request_definition]\nr = ${fields}`,
    `[policy_definition]\np = ${fields}${more}`,
    ...(roles.length > 0 ? [`[role_definition]\n${roles.join("\n")}`] : []),
    `[policy_effect]\ne = ${effect}`,
    `[matchers]\nm = ${matcher}\n`,
  ].join("\n");
}

/** One of the small, fictional files that stand for a kind of input. */
export const caseFile = (name) => readFileSync(`tests/fixtures/files/${name}`);
