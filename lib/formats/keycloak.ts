import { addTo } from "../base/collections";
import { quote } from "../base/text/phrases";
import { nfc } from "../base/text/unicode";
import type { Field } from "../policy/document/field";
import { ALL_OPERATIONS, joinKey } from "../policy/model";
import { readChosenRealm } from "./keycloak-realms";
import type { InputFile } from "./kinds";
import { noteOn } from "./note-on";
import type { ReadOptions } from "./options";
import type { Report } from "./report";
import { RoleBook, type Entry } from "./role-book";
import type { Loose } from "./structured";

/** The object type of realm roles. */
const REALM = "realm";

/** Filled in from the environment when the file is loaded: `${NAME}` by Keycloak, `$(NAME)` by keycloak-config-cli. */
const PLACEHOLDER = /\$[{(]/;

const isPlaceholder = (field: Field | undefined) => typeof field?.value === "string" && PLACEHOLDER.test(field.value);

/** A realm export, in one file or with its users in others. */
export function documentFromKeycloak(files: InputFile[], options: ReadOptions, report: Report) {
  const realm = new Realm();
  readChosenRealm(files, options, report, (part) => realm.read(part));
  return realm.finish(report);
}

class Realm {
  private readonly book = new RoleBook();
  private readonly defined = new Set<Entry>();
  private readonly groups = new Map<string, Entry>();
  private readonly groupMembers: { path: string; user: string }[] = [];
  private readonly leftOut = new Map<string, string[]>();
  private readonly lowerCased = new Set<string>();
  private readonly placeholderUsers = new Set<string>();
  private readonly placeholderSwitches = new Set<string>();
  private isDisabled = false;

  read(realm: Loose): void {
    if (this.isEnabled(realm) === false) this.isDisabled = true;
    const roles = realm.mapping("roles");
    for (const role of roles.mappings("realm")) this.readRole(role);
    for (const [client] of roles.mapping("client").entries())
      for (const role of roles.mapping("client").mappings(client)) this.readRole(role, client);
    for (const group of realm.mappings("groups")) this.readGroup(group, "");
    for (const user of realm.mappings("users")) this.readUser(user);
    this.listWhatHasNoPlace(realm);
  }

  private isEnabled(holder: Loose): boolean | undefined {
    const enabled = holder.get("enabled");
    if (!isPlaceholder(enabled)) return enabled?.boolean();
    this.placeholderSwitches.add(String(enabled?.value));
    return false;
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
    const username = definition.requireName("username");
    if (username === undefined) return;
    // Even a placeholder's default may be someone else than the environment names.
    if (PLACEHOLDER.test(username)) return void this.placeholderUsers.add(username);
    const id = nfc(username.toLowerCase());
    if (this.book.users.has(id))
      definition.get("username")?.fail(`The user ${quote(id)} is given twice. Keycloak puts usernames in lower case.`);
    if (id !== username) this.lowerCased.add(username);
    const name = ["firstName", "lastName"].flatMap((key) => definition.get(key)?.note() ?? []).join(" ");
    // Keycloak lets in only those who are marked as enabled.
    this.book.users.set(id, { name, disabled: !this.isEnabled(definition) });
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

  private noteNames(report: Report): void {
    const roleNames = [...this.book.roles.values()].map(({ name }) => name);
    report.notes.push(
      ...noteOn("Usernames were put in lower case, as Keycloak has them", this.lowerCased),
      ...noteOn(
        "Users named by a placeholder were left out, since it is not known who they are",
        this.placeholderUsers,
      ),
      ...noteOn('Where "enabled" is a placeholder, it was taken as false', this.placeholderSwitches),
      ...noteOn(
        "Roles and groups keep the placeholders in their names",
        roleNames.filter((name) => PLACEHOLDER.test(name)),
      ),
    );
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
    this.noteNames(report);
    const undefinedRoles = [...book.roles.values()].filter((role) => !this.defined.has(role));
    const undefinedNames = undefinedRoles.map(({ name }) => name);
    report.notes.push(...noteOn("Roles that are used but not defined were made with no composites", undefinedNames));
    for (const [what, names] of this.leftOut) report.leaveOut(what, names);
    book.breakCycles(report);
    return book.document();
  }
}
