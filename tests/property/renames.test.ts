import fc from "fast-check";
import { expect, test } from "vitest";
import { planEdit } from "../../lib/policy/edits/plan";
import { ask, engineOf } from "../support/policies";

const USERS = ["ann", "bob", "abe"];
const names = fc.constantFrom(...USERS, "amy", "zed");
const literal = names.map((name) => JSON.stringify(name));
const text = fc.oneof(fc.constantFrom("user.id", "user.id", "user.manager", "object.owner", "object.id"), literal);
const list = fc.oneof(
  fc.constantFrom("object.barred", "user.reports", "(object.barred + user.reports)", "object.barred.map(x, x)"),
  fc.tuple(text, text).map(([one, other]) => `[${one}, ${other}]`),
);

const condition = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(text, fc.constantFrom("==", "!="), text).map((parts) => parts.join(" ")) },
  fc.tuple(text, list).map(([item, items]) => `${item} in ${items}`),
  fc.tuple(list, text).map(([items, item]) => `!${items}.exists(b, b == ${item})`),
  fc.tuple(list, list).map(([one, other]) => `${one}.filter(a, a in ${other}).size() > 0`),
  fc.tuple(text, text, text).map(([one, other, third]) => `(has(object.owner) ? ${one} : ${other}) == ${third}`),
  fc.tuple(literal, text).map(([key, index]) => `{${key}: 1}[${index}] == 1`),
  text.map((one) => `${one}.startsWith("a")`),
  fc.tuple(text, text).map(([one, other]) => `${one} < ${other}`),
  text.map((one) => `${one} + "" == "ann"`),
  {
    weight: 3,
    arbitrary: fc
      .tuple(fc.constantFrom("sets.intersects", "sets.contains", "!sets.intersects"), list, list)
      .map(([name, one, other]) => `${name}(${one}, ${other})`),
  },
  fc.oneof(
    text.map((one) => `${one}.substring(0, 1) == "a"`),
    text.map((one) => `${one}.indexOf("n") > 0`),
    text.map((one) => `${one} in "ann,bob".split(",")`),
    text.map((one) => `${one}.split("n")[0] == "a"`),
    fc.tuple(text, text).map(([one, other]) => `${one}.trim() == ${other}`),
    fc.tuple(text, text).map(([one, other]) => `"ann-bob".replace(${one}, "") == "-" + ${other}`),
    fc.tuple(list, text).map(([items, item]) => `${items}.join(",").contains(${item})`),
    list.map((items) => `${items}.join() == "annbob"`),
  ),
);
const rule = fc.array(condition, { minLength: 1, maxLength: 2 }).map((tests) => tests.join(" && "));

const stored = (type) => ({ type, storeOnly: true });
const documents = fc
  .record({
    rules: fc.tuple(rule, rule),
    users: fc.array(fc.record({ manager: names, reports: fc.array(names, { maxLength: 2 }) }), {
      minLength: 3,
      maxLength: 3,
    }),
    objects: fc.array(fc.record({ owner: names, barred: fc.array(names, { maxLength: 2 }) }), {
      minLength: 2,
      maxLength: 2,
    }),
    objectId: fc.constantFrom("2", "2", "ann", "amy"),
  })
  .map(({ rules, users, objects, objectId }) => ({
    format: 1,
    attributes: {
      user: { manager: "string", reports: "list" },
      object: { owner: stored("string"), barred: stored("list") },
    },
    objectTypes: { doc: { operations: ["read", "write"] } },
    users: USERS.map((id, index) => ({ id, attributes: users[index] })),
    objects: ["1", objectId].map((id, index) => ({ type: "doc", id, attributes: objects[index] })),
    staticRoles: { all: { everyone: true, permissions: { doc: ["*"] } } },
    objectRoles: {
      reading: { everyone: true, rule: rules[0], permissions: { doc: ["read"] } },
      writing: { everyone: true, rule: rules[1], permissions: { doc: ["write"] } },
    },
  }));

test("a rename that is not refused changes no decision", () => {
  const outcomes = { made: 0, refused: 0 };
  function check(document, renamesUser, to) {
    const before = engineOf(document);
    const was = renamesUser ? ["ann"] : ["doc", document.objects[1].id];
    if (was.at(-1) === to) return;
    const edit = {
      action: "save",
      kind: renamesUser ? "user" : "object",
      was,
      key: [...was.slice(0, -1), to],
      body: {},
    };
    let after;
    try {
      after = before.fork(planEdit(before.policy, edit).changes);
    } catch (error) {
      expect(error.kind).toBe("rename");
      outcomes.refused++;
      return;
    }
    outcomes.made++;
    const renamed = (name, isOfThatKind) => (isOfThatKind && name === was.at(-1) ? to : name);
    for (const user of USERS)
      for (const operation of ["read", "write"])
        for (const { id } of document.objects) {
          const asked = ask(renamed(user, renamesUser), operation, "doc", renamed(id, !renamesUser));
          expect(after.allows(asked), `${user} ${operation} ${id}`).toBe(
            before.allows(ask(user, operation, "doc", id)),
          );
        }
  }
  fc.assert(fc.property(documents, fc.boolean(), fc.constantFrom("amy", "al", "new"), check), {
    seed: 14,
    numRuns: 1500,
  });
  // Refusing everything would change no decision either.
  expect(outcomes.made).toBeGreaterThan(outcomes.refused);
  expect(outcomes.refused).toBeGreaterThan(50);
});
