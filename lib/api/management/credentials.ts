import { createAccount, deleteAccount, profileOf, updateAccount } from "../../auth/accounts";
import { CONSOLE_ROLES, KEY_SCOPES } from "../../auth/rights";
import { FLAG, INSTANT, keysOf, listOf, oneOf, shape, TEXT } from "../../policy/document/schemas";
import { PAGED } from "./parameters";
import { pageOf, pageOfUnsorted } from "./reading";
import { orNull } from "./records";
import { readJsonBody, type Route } from "./route";

const group = "Accounts and keys";
const ID = shape({ id: TEXT }, ["id"]);
const ROLE = oneOf(CONSOLE_ROLES);
const SCOPES = listOf(oneOf(KEY_SCOPES));
const ACCOUNT = shape({ id: TEXT, email: TEXT, name: TEXT, role: ROLE, disabled: FLAG }, ["id", "email", "role"]);
const NEW_ACCOUNT = shape({ email: TEXT, name: TEXT, role: ROLE, password: TEXT }, ["email", "role", "password"]);
const ACCOUNT_CHANGE = shape({ role: ROLE, disabled: FLAG });
const KEY = shape(
  {
    id: TEXT,
    name: TEXT,
    prefix: TEXT,
    scopes: SCOPES,
    createdAt: INSTANT,
    expiresAt: orNull(INSTANT),
    lastUsedAt: orNull(INSTANT),
    revokedAt: orNull(INSTANT),
  },
  ["id"],
);
const NEW_KEY = shape({ name: TEXT, scopes: SCOPES, expiresAt: INSTANT }, ["name", "scopes"]);

export const credentialRoutes: Route[] = [
  {
    method: "GET",
    path: "/accounts",
    group,
    summary: "The console's accounts.",
    parameters: PAGED,
    gives: pageOf(ACCOUNT),
    handle: async ({ store, query }) => ({
      body: pageOfUnsorted(query, await store.db.account.findMany(), ({ email }) => email, profileOf),
    }),
  },
  {
    method: "POST",
    path: "/accounts",
    group,
    summary: "Makes an account.",
    takes: NEW_ACCOUNT,
    gives: ACCOUNT,
    status: 201,
    async handle({ store, actor, request }) {
      const details = await readJsonBody(request, (body) => {
        const fields = body.fields(keysOf(NEW_ACCOUNT));
        return {
          email: fields.require("email")?.text() ?? "",
          name: fields.get("name")?.text() ?? "",
          role: fields.require("role")?.oneOf(CONSOLE_ROLES) ?? "analyst",
          password: fields.require("password")?.text() ?? "",
        };
      });
      return { body: await createAccount(store.db, actor, details) };
    },
  },
  {
    method: "PUT",
    path: "/accounts/{id}",
    group,
    summary: "Changes its role, or disables it. The last administrator stays.",
    takes: ACCOUNT_CHANGE,
    gives: ID,
    async handle({ store, actor, request, params: [id] }) {
      const change = await readJsonBody(request, (body) => {
        const fields = body.fields(keysOf(ACCOUNT_CHANGE));
        return { role: fields.get("role")?.oneOf(CONSOLE_ROLES), disabled: fields.get("disabled")?.boolean() };
      });
      await updateAccount(store.db, actor, id!, change);
      return { body: { id } };
    },
  },
  {
    method: "DELETE",
    path: "/accounts/{id}",
    group,
    summary: "Deletes it.",
    gives: ID,
    handle: ({ store, actor, params: [id] }) => deleteAccount(store.db, actor, id!).then(() => ({ body: { id } })),
  },
  {
    method: "GET",
    path: "/keys",
    group,
    summary: "The API keys, without their secrets.",
    parameters: PAGED,
    gives: pageOf(KEY),
    handle: async ({ service, query }) => ({ body: pageOfUnsorted(query, await service.keys.list(), ({ id }) => id) }),
  },
  {
    method: "POST",
    path: "/keys",
    group,
    summary: "Makes a key. Its token is given once.",
    takes: NEW_KEY,
    gives: shape({ id: TEXT, token: TEXT }, ["id", "token"]),
    status: 201,
    async handle({ service, actor, request }) {
      const { expiry, ...details } = await readJsonBody(request, (body) => {
        const fields = body.fields(keysOf(NEW_KEY));
        return {
          name: fields.require("name")?.text() ?? "",
          scopes: fields.require("scopes")?.names() ?? [],
          expiry: fields.get("expiresAt")?.instant(),
        };
      });
      return {
        body: await service.keys.create(actor, {
          ...details,
          expiresAt: expiry === undefined ? undefined : new Date(expiry),
        }),
      };
    },
  },
  {
    method: "DELETE",
    path: "/keys/{id}",
    group,
    summary: "Revokes it, at once.",
    gives: ID,
    handle: ({ service, actor, params: [id] }) => service.keys.revoke(actor, id!).then(() => ({ body: { id } })),
  },
];
