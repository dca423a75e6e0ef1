import { expect, test } from "vitest";
import { corpusJson } from "../support/corpus";
import { load, startServer } from "../support/processes";

const users = Object.entries(corpusJson("authzen", "todo-users.json"));
const { evaluation, evaluations } = corpusJson("authzen", "todo-decisions.json");
const membersOf = (role) => users.filter(([, { roles }]) => roles.includes(role)).map(([id]) => id);

const POLICY = {
  format: 1,
  attributes: { user: { email: "string" }, object: { ownerID: "string" } },
  objectTypes: {
    user: { operations: ["can_read_user"] },
    todo: { operations: ["can_read_todos", "can_create_todo", "can_update_todo", "can_delete_todo"] },
  },
  users: users.map(([id, { name, email }]) => ({ id, name, attributes: { email } })),
  staticRoles: {
    viewer: { everyone: true, permissions: { user: ["*"], todo: ["can_read_todos"] } },
    editor: { members: membersOf("editor"), permissions: { todo: ["*"] } },
    admin: { members: membersOf("admin"), inherits: ["editor"] },
    evil_genius: { members: membersOf("evil_genius"), inherits: ["editor"] },
  },
  objectRoles: {
    own: {
      everyone: true,
      rule: "object.ownerID == user.email",
      permissions: { todo: ["can_update_todo", "can_delete_todo"] },
    },
    "delete-any": { staticRoles: ["admin"], permissions: { todo: ["can_delete_todo"] } },
    "update-any": { staticRoles: ["evil_genius"], permissions: { todo: ["can_update_todo"] } },
  },
};

async function expectAnswers({ call }) {
  for (const { request, expected } of evaluation)
    expect((await call("POST", "/access/v1/evaluation", request)).json).toEqual({ decision: expected });
  for (const { request, expected } of evaluations)
    expect((await call("POST", "/access/v1/evaluations", request)).json).toEqual({ evaluations: expected });
}

test("the Todo requests and batches get their exact answers over HTTP, also after a restart", async () => {
  expect([evaluation.length, evaluations.length]).toEqual([40, 3]);
  const first = await startServer();
  await load(first, POLICY);
  await expectAnswers(first).finally(first.stop);
  const second = await startServer(first.env);
  await expectAnswers(second).finally(second.stop);
});
