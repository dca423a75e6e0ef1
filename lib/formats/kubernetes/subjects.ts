import { getOrCreate } from "../../base/collections";
import { noteOn } from "../note-on";
import type { Report } from "../report";
import type { Entry, RoleBook } from "../role-book";
import { shortened } from "./conditions";
import { DEFAULT_NAMESPACE, identityKey, labelOf, type Binding, type Identity } from "./model";
import { isNamespaceName } from "./rejection";

const ANONYMOUS = JSON.stringify("system:anonymous");
const ACCOUNT_PREFIX = "system:serviceaccount:";

const accountId = (name: string, namespace = DEFAULT_NAMESPACE) => `${ACCOUNT_PREFIX}${namespace}:${name}`;

/** For the groups whose members Kubernetes tells by their names. */
function ruleOfGroup(group: string): string | undefined {
  if (group === "system:authenticated") return `user.id != ${ANONYMOUS}`;
  if (group === "system:unauthenticated") return `user.id == ${ANONYMOUS}`;
  if (group === "system:serviceaccounts") return `user.id.startsWith("${ACCOUNT_PREFIX}")`;
  const [, namespace = ""] = /^system:serviceaccounts:(.*)$/.exec(group) ?? [];
  return isNamespaceName(namespace) ? `user.id.startsWith("${ACCOUNT_PREFIX}${namespace}:")` : undefined;
}

/** Users and service accounts become members of a bound role, and groups become roles that inherit it. */
export class Subjects {
  private readonly groups = new Map<string, Entry>();

  constructor(private readonly book: RoleBook) {}

  bind({ subjects, namespace: bindingNamespace }: Binding, role: Entry): void {
    for (const { kind, name, namespace = bindingNamespace } of subjects) {
      if (kind === "Group") this.group(name).juniors.add(role);
      else this.book.assign(role, kind === "User" ? name : accountId(name, namespace));
    }
  }

  /** A service account that no binding names may have access through a built-in group, and must be a user for that. */
  addAccounts(objects: Identity[]): void {
    for (const { kind, name, namespace = DEFAULT_NAMESPACE } of objects) {
      const groups = ["system:authenticated", "system:serviceaccounts", `system:serviceaccounts:${namespace}`];
      if (kind === "ServiceAccount" && name && groups.some((group) => this.groups.has(group)))
        this.book.users.set(accountId(name, namespace), {});
    }
  }

  private group(name: string): Entry {
    const group = { kind: "Group", name };
    return getOrCreate(this.groups, name, () => this.book.role(shortened(labelOf(group)), identityKey(group)));
  }

  /** By the name of the static role. */
  get rules(): Map<string, string | undefined> {
    return new Map([...this.groups].map(([group, role]) => [role.name, ruleOfGroup(group)]));
  }

  reportReadings(report: Report): void {
    const { rules } = this;
    const withRule = [...rules.keys()].filter((role) => rules.get(role));
    const withoutRule = [...rules.keys()].filter((role) => !rules.get(role));
    report.notes.push(
      ...noteOn("Kubernetes keeps no list of a group's members, so these roles have none yet", withoutRule),
      ...noteOn("These groups hold by a rule on the user id, for the policy's other users too", withRule),
    );
  }
}
