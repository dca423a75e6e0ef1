import { createAccount, NEW_ACCOUNT } from "../../../operations/credentials/create-account";
import { createKey, NEW_KEY } from "../../../operations/credentials/create-key";
import { deleteAccount } from "../../../operations/credentials/delete-account";
import { listAccounts } from "../../../operations/credentials/list-accounts";
import { listKeys } from "../../../operations/credentials/list-keys";
import { revokeKey } from "../../../operations/credentials/revoke-key";
import { ACCOUNT_UPDATE, updateAccount } from "../../../operations/credentials/update-account";
import { PAGED, route } from "../route";

const group = "Accounts and keys";

export const CREDENTIAL_ROUTES = [
  route({
    method: "GET",
    path: "/accounts",
    group,
    summary: "The console's accounts.",
    operation: listAccounts,
    query: PAGED,
  }),
  route({
    method: "POST",
    path: "/accounts",
    group,
    summary: "Creates an account.",
    status: 201,
    operation: createAccount,
    body: NEW_ACCOUNT,
  }),
  route({
    method: "PUT",
    path: "/accounts/{id}",
    group,
    summary: "Changes its role or its user, or disables it. The last administrator stays.",
    isUrgent: true,
    operation: updateAccount,
    body: ACCOUNT_UPDATE,
  }),
  route({
    method: "DELETE",
    path: "/accounts/{id}",
    group,
    summary: "Deletes it.",
    isUrgent: true,
    operation: deleteAccount,
  }),
  route({
    method: "GET",
    path: "/keys",
    group,
    summary: "The API keys, without their secrets.",
    operation: listKeys,
    query: PAGED,
  }),
  route({
    method: "POST",
    path: "/keys",
    group,
    summary: "Creates a key. Its token is given once.",
    status: 201,
    operation: createKey,
    body: NEW_KEY,
  }),
  route({
    method: "DELETE",
    path: "/keys/{id}",
    group,
    summary: "Revokes it, at once.",
    isUrgent: true,
    operation: revokeKey,
  }),
];
