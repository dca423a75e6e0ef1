import { addTo } from "../base/collections";
import { joinFew, quote } from "../base/text/phrases";
import type { Field } from "../policy/document/field";
import { ALL_OPERATIONS, joinKey } from "../policy/model";
import { decodeFile } from "./encoding";
import type { InputFile } from "./kinds";
import type { ReadOptions } from "./options";
import type { Report } from "./report";
import { RoleBook, type Entry } from "./role-book";
import { Loose, readStructured } from "./structured";

/** The object type of realm roles. */
const REALM = "realm";

/** A realm export, in one file or with its users in others. */
export function documentFromKeycloak(files: InputFile[], options: ReadOptions, report: Report) {
  const realm = new Realm();
  for (const { name, bytes } of files)
    report.inFile(name, () => readStructured(decodeFile(bytes, options, report), report, (root) => realm.read(root)));
  return realm.finish(report);
}

class Realm {
  private readonly book = new RoleBook();
  private readonly defined = new Set<Entry>();
  private readonly groups = new Map<string, Entry>();
  private readonly groupMembers: { path: string; user: string }[] = [];
  private readonly leftOut = new Map<string, string[]>();
  private name?: string;
  private isDisabled = false;

  read(root: Field): void {
    for (const field of Array.isArray(root.value) ? root.list() : [root]) {
      const realm = new Loose(field);
      const name = realm.get("realm")?.name();
      if (!["realm", "users", "roles", "groups"].some(realm.get)) field.fail("This is not a Keycloak realm export.");
      if (name !== undefined && name !== (this.name ??= name))
        realm
          .get("realm")!
          .fail(`Import one realm at a time: ${quote(this.name)} and ${quote(name)} have their own users.`);
      if (realm.get("enabled")?.boolean() === false) this.isDisabled = true;
      const roles = realm.mapping("roles");
      for (const role of roles.mappings("realm")) this.readRole(role);
      for (const [client] of roles.mapping("client").entries())
        for (const role of roles.mapping("client").mappings(client)) this.readRole(role, client);
      for (const group of realm.mappings("groups")) this.readGroup(group, "");
      for (const user of realm.mappings("users")) this.readUser(user);
      this.listWhatHasNoPlace(realm);
    }
  }

  /** Keycloak makes its built-in roles itself, so an export may use a role that it does not define. */
  private role(name: string, client: string | undefined, place: Field): Entry {
    if (client === REALM) place.fail(`The roles of a client named "${REALM}" could not be told from the realm's own.`);
    const role = this.book.role(client ? `${client}/${name}` : name, joinKey("role", client ?? "", name));
    if (name === ALL_OPERATIONS) this.leaveOut('The permission of roles named "*"', [role.name]);
    else role.grant(client ?? REALM, name);
    return role;
  }

  private rolesIn(holder: Loose, realmKey: string, clientKey: string): Entry[] {
    const clients = holder.mapping(clientKey).entries();
    return [
      ...holder.names(realmKey).map((name) => this.role(name, undefined, holder.field!)),
      ...clients.flatMap(([client, field]) => field.names().map((name) => this.role(name, client, field))),
    ];
  }

  private readRole(definition: Loose, client?: string): void {
    const name = definition.requireName("name");
    if (name === undefined) return;
    const role = this.role(name, client, definition.field!);
    this.defined.add(role);
    // Built-in roles are described by a key of Keycloak's translations.
    role.description = definition
      .get("description")
      ?.note()
      ?.replace(/^\$\{.*\}$/, "");
    for (const junior of this.rolesIn(definition.mapping("composites"), "realm", "client")) role.juniors.add(junior);
    this.leaveOutAttributes("Attributes of roles", definition);
  }

  private readGroup(definition: Loose, parentPath: string, parent?: Entry): void {
    const name = definition.requireName("name");
    if (name === undefined) return;
    const path = `${parentPath}/${name}`;
    if (this.groups.has(path)) definition.get("name")!.fail(`Two groups have the path ${quote(path)}.`);
    const group = this.book.role(path, joinKey("group", path));
    this.groups.set(path, group);
    this.defined.add(group);
    if (parent) group.juniors.add(parent);
    for (const junior of this.rolesIn(definition, "realmRoles", "clientRoles")) group.juniors.add(junior);
    for (const child of definition.mappings("subGroups")) this.readGroup(child, path, group);
    this.leaveOutAttributes("Attributes of groups", definition);
  }

  private readUser(definition: Loose): void {
    const id = definition.requireName("username");
    if (id === undefined) return;
    if (this.book.users.has(id)) definition.get("username")!.fail(`The user ${quote(id)} is given twice.`);
    const name = ["firstName", "lastName"].flatMap((key) => definition.get(key)?.note() ?? []).join(" ");
    // Keycloak lets in only those who are marked as enabled.
    this.book.users.set(id, { name, disabled: !definition.get("enabled")?.boolean() });
    for (const role of this.rolesIn(definition, "realmRoles", "clientRoles")) this.book.assign(role, id);
    for (const path of definition.names("groups"))
      this.groupMembers.push({ user: id, path: path.replace(/^\/?/, "/").replaceAll("~/", "/") });
    this.leaveOutAttributes("Attributes of users", definition);
    this.leaveOut("Attributes of users", ["email"].filter(definition.get));
  }

  private leaveOut(what: string, names: (string | undefined)[]): void {
    for (const name of names) if (name) addTo(this.leftOut, what, name);
  }

  private leaveOutAttributes(what: string, holder: Loose): void {
    this.leaveOut(
      what,
      holder
        .mapping("attributes")
        .entries()
        .map(([name]) => name),
    );
  }

  private listWhatHasNoPlace(realm: Loose): void {
    const named = (items: Loose[], key: string) => items.map((item) => item.get(key)?.note());
    const withPolicies = realm.mappings("clients").filter((client) => client.get("authorizationSettings"));
    this.leaveOut("Default roles and groups, which Keycloak gives to new users", [
      ...named([realm.mapping("defaultRole")], "name"),
      ...realm.names("defaultRoles"),
      ...realm.names("defaultGroups"),
    ]);
    this.leaveOut("Authorization services of the clients", named(withPolicies, "clientId"));
    this.leaveOut("Federated users", named(realm.mappings("federatedUsers"), "id"));
    this.leaveOut(
      "Identity providers, and the roles that they map",
      named(realm.mappings("identityProviders"), "alias"),
    );
    this.leaveOut("Organizations", named(realm.mappings("organizations"), "name"));
  }

  finish(report: Report) {
    const { book } = this;
    for (const { path, user } of this.groupMembers) {
      if (this.groups.has(path)) book.assign(this.groups.get(path)!, user);
      else this.leaveOut("Memberships of groups that the export does not define", [path]);
    }
    if (this.isDisabled) {
      for (const user of book.users.values()) user.disabled = true;
      report.notes.push("The realm is disabled, so all its users are.");
    }
    const undefinedRoles = [...book.roles.values()].filter((role) => !this.defined.has(role));
    if (undefinedRoles.length > 0) {
      const names = joinFew(undefinedRoles.map(({ name }) => quote(name)));
      report.notes.push(`Roles that are used but not defined were made with no composites: ${names}.`);
    }
    for (const [what, names] of this.leftOut) report.leaveOut(what, names);
    book.breakCycles(report);
    return book.document();
  }
}
