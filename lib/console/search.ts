import { listed, listedPermissionsOf, listedRoles, objectsOfType } from "../analysis/access/catalog";
import { own } from "../base/json";
import { Refusal } from "../base/refusal";
import { joinFew } from "../base/text/phrases";
import { matcherFor } from "../base/text/search";
import { nfc, sortedUnique } from "../base/text/unicode";
import { listDrafts } from "../operations/drafts/list-drafts";
import { listActors } from "../operations/history/list-actors";
import { listSessions } from "../operations/sessions/list-sessions";
import { displayName } from "../policy/model";
import { formatTime } from "../policy/time-words";
import { LAYERS, type Layer } from "../rules/attributes";
import { links } from "./links";
import type { Model } from "./model";
import { roleParam } from "./simulator/query";

export interface Choice {
  value: string;
  label: string;
  detail?: string;
  /** Other words that find it. */
  synonyms?: string;
  href?: string;
  layer?: Layer;
}

export interface Choices {
  choices: Choice[];
  hasMore: boolean;
}

/** What to search, and the object type, layer or user that narrows it. */
export interface ChoiceSource {
  kind: keyof typeof SOURCES;
  within?: string;
}

const PAGE = 40;
const MOST_VALUES = 1000;
const MOST_SESSIONS = 1000;

function* mapped<Item>(items: Iterable<Item>, toChoice: (item: Item) => Choice | false): Iterable<Choice> {
  for (const item of items) {
    const choice = toChoice(item);
    if (choice) yield choice;
  }
}

const isLayer = (text: string): text is Layer => LAYERS.includes(text as Layer);

const SOURCES = {
  user: ({ engine }: Model) =>
    mapped(listed(engine, "user"), (user) => ({
      value: user.id,
      label: displayName(user),
      detail: [user.name && user.id, user.disabled && "disabled"].filter(Boolean).join(" · "),
    })),
  role: ({ engine }: Model, layer: string) =>
    mapped(isLayer(layer) ? listedRoles(engine, layer) : [], ({ name, layer }) => ({
      value: name,
      label: name,
      layer,
    })),
  heldRole: ({ engine, now }: Model, userId: string) => {
    const entry = engine.directory.findUser(userId);
    const held = new Set([...(entry ? engine.holdings.of(entry, now).held.roles : [])].map(({ name }) => name));
    const roles = listedRoles(engine, "static").toSorted(
      (left, right) => Number(held.has(right.name)) - Number(held.has(left.name)),
    );
    return mapped(roles, ({ name, layer }) => ({
      value: name,
      label: name,
      layer,
      detail: held.has(name) ? undefined : "not held now",
    }));
  },
  delegableRole: ({ engine }: Model) =>
    mapped(
      listedRoles(engine, "static"),
      ({ name, layer, delegable }) => delegable && { value: name, label: name, layer },
    ),
  objectType: ({ engine }: Model) => mapped(listed(engine, "objectType"), ({ name }) => ({ value: name, label: name })),
  permission: ({ engine }: Model) =>
    mapped(listedPermissionsOf(engine), ({ type, operation }) => ({
      value: JSON.stringify([type, operation]),
      label: operation,
      detail: type,
    })),
  object: ({ engine }: Model, type: string) =>
    mapped(objectsOfType(engine, type), ({ id, attributes }) => ({
      value: id,
      label: id,
      detail: Object.entries(attributes)
        .map(([name, value]) => `${name}: ${value}`)
        .join(", "),
    })),
  /** The values that users or objects have for an attribute, which is named as in "user.ward". */
  storedValue({ engine }: Model, attribute: string) {
    const [scope, name = ""] = attribute.split(".");
    const values = new Set<string>();
    for (const { attributes } of scope === "user" || scope === "object" ? engine.policy[scope].values() : []) {
      for (const value of [own(attributes, name) ?? []].flat()) values.add(String(value));
      if (values.size >= MOST_VALUES) break;
    }
    return mapped(sortedUnique([...values]), (value) => ({ value, label: value }));
  },
  anyRole: ({ engine }: Model) =>
    mapped(
      LAYERS.flatMap((layer) => listedRoles(engine, layer)),
      (role) => ({ value: roleParam(role), label: role.name, layer: role.layer }),
    ),
  test: ({ engine }: Model) =>
    mapped(listed(engine, "test"), ({ name, expect }) => ({ value: name, label: name, detail: expect })),
  *anything({ engine }: Model): Iterable<Choice> {
    const found = (label: string, detail: string, href: string, layer?: Layer) => ({
      value: href,
      label,
      detail,
      href,
      layer,
    });
    for (const { layer, name } of listed(engine, "role"))
      yield found(name, `${layer} role`, links.role(layer, name), layer);
    for (const { name } of listed(engine, "constraint")) yield found(name, "constraint", links.constraint(name));
    for (const { name } of listed(engine, "objectType")) yield found(name, "object type", links.objectType(name));
    for (const { scope, name } of listed(engine, "attribute"))
      yield found(`${scope}.${name}`, "attribute", links.attribute(scope, name));
    for (const user of listed(engine, "user")) yield found(displayName(user), `user ${user.id}`, links.user(user.id));
    for (const { type, id } of listed(engine, "object")) yield found(id, type, links.object(type, id));
  },
  async session({ context, zone }: Model, user: string) {
    const numbered = { page: 1, size: MOST_SESSIONS };
    const sessions = user ? (await listSessions(context, { user, numbered })).items : [];
    return sessions.map(({ id, roles, createdAt }) => ({
      value: id,
      label: joinFew(roles) || "no roles",
      detail: `opened ${formatTime(createdAt, zone)}`,
    }));
  },
  async draft({ context }: Model) {
    const { items } = await listDrafts(context, { all: true });
    return items.map(({ id, name }) => ({ value: id, label: name }));
  },
  async actor({ context }: Model) {
    const { actors } = await listActors(context, {});
    return actors.map((actor) => ({ value: actor, label: actor }));
  },
} satisfies Record<string, (model: Model, within: string) => Iterable<Choice> | Promise<Choice[]>>;

/** A page of what matches. An exact match comes first, so that typing a name and Enter picks that very one. */
export async function search(model: Model, query: URLSearchParams): Promise<Choices> {
  const kind = query.get("kind") ?? "";
  const within = query.get("within") ?? "";
  const source = own<(model: Model, within: string) => Iterable<Choice> | Promise<Choice[]>>(SOURCES, kind);
  if (!source) throw new Refusal("unreadable", "There is no such kind of thing to search.");
  const text = nfc(query.get("q") ?? "");
  const matches = matcherFor(text);
  const offset = Number(query.get("offset")) || 0;
  const [exact, others]: [Choice[], Choice[]] = [[], []];
  for (const choice of await source(model, within)) {
    const isFull = others.length > offset + PAGE;
    if (isFull && text === "") break;
    if (choice.label === text || choice.value === text) exact.push(choice);
    else if (!isFull && matches(`${choice.label} ${choice.detail ?? ""}`)) others.push(choice);
  }
  const found = [...exact, ...others];
  return { choices: found.slice(offset, offset + PAGE), hasMore: found.length > offset + PAGE };
}
