import { newEnforcer, newModelFromString, StringAdapter } from "casbin";
import { Engine } from "../../lib/engine/engine";
import { ask, MONDAY } from "./policies";

/** Decides as the casbin package does. `order` names the parts of the model's request. */
export async function casbinDecider(model, lines, order = ["sub", "obj", "act"]) {
  const enforcer = await newEnforcer(newModelFromString(model), new StringAdapter(`${lines}\n`));
  return (request) => enforcer.enforceSync(...order.map((part) => request[part]));
}

/** Puts a request of Casbin's to a converted policy. */
export function convertedDecider(policy, { objectsAreIds }) {
  const engine = new Engine(policy, () => MONDAY);
  return ({ sub, dom, obj, act }) => {
    const [type, id] = objectsAreIds ? ["resource", obj] : [obj, "1"];
    return engine.decide(ask(sub, act, type, id, { context: { domain: dom } })).decision;
  };
}

/** Every combination of the values of each part. */
export function requestsOf(valuesByPart) {
  return Object.entries(valuesByPart).reduce(
    (requests, [part, values]) => requests.flatMap((request) => values.map((value) => ({ ...request, [part]: value }))),
    [{}],
  );
}
