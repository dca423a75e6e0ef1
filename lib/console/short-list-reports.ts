import { listed } from "../analysis/access/catalog";
import { currentConflicts } from "../analysis/conflicts/conflicts";
import { outcomeInWords } from "../analysis/simulation/policy-tests";
import { requirePermission } from "../auth/principal";
import { listAccounts } from "../operations/credentials/list-accounts";
import { listKeys } from "../operations/credentials/list-keys";
import { listDirectoryActivity } from "../operations/directory/list-directory-activity";
import { listDirectoryGroups } from "../operations/directory/list-directory-groups";
import { listDrafts } from "../operations/drafts/list-drafts";
import { listRequests } from "../operations/requests/list-requests";
import { formOfConstraint } from "../policy/model";
import { ACTIVITY_LISTING, GROUP_LISTING, OUTCOME_LABELS, requestInWords } from "./directory";
import {
  accountListing,
  ATTRIBUTE_LISTING,
  conflictListing,
  CONSTRAINT_LISTING,
  DRAFT_LISTING,
  keyListing,
  OBJECT_TYPE_LISTING,
  TEST_LISTING,
  testResults,
} from "./listings";
import { instantOf, select, tableOf, type Report } from "./report";
import { requestFilterIn, stepInWords } from "./requests";
import { signInMethods } from "./viewer";

export const SHORT_LIST_REPORTS = {
  constraints: async ({ engine }, query) =>
    tableOf(await select(listed(engine, "constraint"), query, CONSTRAINT_LISTING), {
      name: ({ name }) => name,
      description: ({ description }) => description,
      roles: ({ roles }) => roles.join("; "),
      max: ({ max }) => max,
      form: formOfConstraint,
      under: ({ under }) => under,
    }),
  conflicts: async (model, query) =>
    tableOf(await select(currentConflicts(model.engine, model.now), query, conflictListing(model)), {
      user: ({ user }) => user,
      constraint: ({ constraint }) => constraint,
      through: ({ paths }) => paths.map((path) => path.join(" → ")).join("; "),
    }),
  tests: async (model, query) =>
    tableOf(await select(testResults(model), query, TEST_LISTING), {
      name: ({ name }) => name,
      user: ({ test }) => test.user,
      operation: ({ test }) => test.operation,
      type: ({ test }) => test.object.type,
      object: ({ test }) => test.object.id,
      expected: ({ expected }) => outcomeInWords(expected),
      actual: ({ actual }) => outcomeInWords(actual),
      passes: ({ passed }) => passed,
    }),
  attributes: async ({ engine }, query) =>
    tableOf(await select(listed(engine, "attribute"), query, ATTRIBUTE_LISTING), {
      scope: ({ scope }) => scope,
      name: ({ name }) => name,
      type: ({ type }) => type,
      dynamic: ({ dynamic }) => dynamic,
      storeOnly: ({ storeOnly }) => storeOnly,
      values: ({ values }) => values?.join("; "),
      description: ({ description }) => description,
    }),
  "object-types": async ({ engine }, query) =>
    tableOf(await select(listed(engine, "objectType"), query, OBJECT_TYPE_LISTING), {
      name: ({ name }) => name,
      description: ({ description }) => description,
      operations: ({ operations }) => operations.join("; "),
      guardedByDynamicRoles: ({ guarded }) => guarded.dynamic.join("; "),
      guardedByObjectRoles: ({ guarded }) => guarded.object.join("; "),
    }),
  async accounts({ context }, query) {
    const { items } = await listAccounts(context, { all: true, methods: signInMethods() });
    return tableOf(await select(items, query, accountListing()), {
      name: ({ name }) => name,
      email: ({ email }) => email,
      role: ({ role }) => role,
      disabled: ({ disabled }) => disabled,
      singleSignOn: ({ usesSingleSignOn }) => usesSingleSignOn,
      user: ({ user }) => user,
    });
  },
  requests({ context }, query) {
    async function* requests() {
      let cursor: string | undefined;
      do {
        const page = await listRequests(context, { ...requestFilterIn(query), cursor });
        yield* page.items;
        cursor = page.nextCursor;
      } while (cursor);
    }
    requirePermission(context.principal, "requests.read");
    return tableOf(requests(), {
      id: ({ id }) => id,
      askedAt: ({ createdAt }) => instantOf(createdAt),
      user: ({ user }) => user,
      role: ({ role }) => role,
      status: ({ status }) => status,
      reason: ({ reason }) => reason,
      task: ({ task }) => task,
      duration: ({ duration }) => duration,
      from: ({ grant }) => instantOf(grant?.from),
      until: ({ grant }) => instantOf(grant?.until),
      history: ({ history }) => history.map((step) => `${instantOf(step.at)} ${stepInWords(step)}`).join("; "),
    });
  },
  async keys({ context }, query) {
    const { items } = await listKeys(context, { all: true });
    return tableOf(await select(items, query, keyListing()), {
      name: ({ name }) => name,
      prefix: ({ prefix }) => prefix,
      scopes: ({ scopes }) => scopes.join("; "),
      lastUsedAt: ({ lastUsedAt }) => instantOf(lastUsedAt),
      expiresAt: ({ expiresAt }) => instantOf(expiresAt),
      revokedAt: ({ revokedAt }) => instantOf(revokedAt),
    });
  },
  async drafts({ context }, query) {
    const { items } = await listDrafts(context, { all: true });
    return tableOf(await select(items, query, DRAFT_LISTING), {
      id: ({ id }) => id,
      name: ({ name }) => name,
      startedBy: ({ author }) => author,
      changedBy: ({ editors }) => editors.join("; "),
      lastChangedAt: ({ updatedAt }) => instantOf(updatedAt),
    });
  },
  async "directory-groups"({ context }, query) {
    const { items } = await listDirectoryGroups(context, { all: true });
    return tableOf(await select(items, query, GROUP_LISTING), {
      group: ({ displayName }) => displayName,
      scimId: ({ id }) => id,
      role: ({ role }) => role,
      members: ({ members }) => members,
      inherits: ({ inherits }) => inherits.join("; "),
    });
  },
  async "directory-activity"({ context }, query) {
    const { items } = await listDirectoryActivity(context, {});
    return tableOf(await select(items, query, ACTIVITY_LISTING), {
      at: ({ at }) => instantOf(at),
      key: ({ actor }) => actor,
      outcome: ({ outcome }) => OUTCOME_LABELS[outcome],
      what: requestInWords,
      details: ({ message }) => message,
      times: ({ times }) => times,
    });
  },
} satisfies Record<string, Report>;
