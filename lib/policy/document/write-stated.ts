import { isRecord, own } from "../../base/json";
import { LAYERS, SCOPES } from "../../rules/attributes";
import type { Policy } from "../model";
import { Faults } from "../problems";
import { Field } from "./field";
import { defaultTestName } from "./read-test";
import { keysOf, USER } from "./schemas";
import { documentOf, type Mapping } from "./write";

type Restate = (written: Mapping, stated: Stated) => unknown;

/** A mapping of a valid document, as it was written. */
class Stated {
  private readonly fields: Map<string, Field>;

  constructor(readonly field?: Field) {
    this.fields = new Map(field?.isMapping ? field.entries() : []);
  }

  has = (key: string) => this.fields.has(key);
  at = (key: string) => new Stated(this.fields.get(key));
  text = (key: string) => this.fields.get(key)?.text();
  items = (key: string) => (this.fields.get(key)?.list() ?? []).map((item) => new Stated(item));

  /** An export leaves these out, but in a merge they turn a stored flag off. */
  falseFlags(): Mapping {
    const flags = ["disabled", "dynamic", "storeOnly", "everyone", "delegable"];
    return Object.fromEntries(flags.filter((key) => this.fields.get(key)?.value === false).map((key) => [key, false]));
  }
}

/**
 * A policy as a document that states no more and no less than the one that it was read from.
 * An export spells out defaults, which a merge would take as stated.
 */
export function documentAsStated(policy: Policy, data: unknown): Mapping {
  const stated = new Stated(new Field(data, new Faults()));
  const document = documentOf(policy);
  const restateEach = (section: string, restate: Restate) => {
    if (document[section]) document[section] = restateEntries(document[section], stated.at(section), restate);
  };
  const settings = withoutUnstated(document.settings as Mapping, stated.at("settings"));
  if (Object.keys(settings).length > 0) document.settings = settings;
  else delete document.settings;
  if (isRecord(document.attributes))
    document.attributes = restateAttributes(document.attributes, stated.at("attributes"));
  if (document.users)
    document.users = restateUsers(document.users as Mapping[], stated.at("users").field?.list() ?? []);
  for (const layer of LAYERS) restateEach(`${layer}Roles`, restateRole);
  restateEach("constraints", withoutUnstated);
  if (document.tests) document.tests = restateTests(document.tests as Mapping[], stated.items("tests"));
  return document;
}

function restateEntries(written: unknown, stated: Stated, restate: Restate): Mapping {
  const entries = Object.entries(written as Record<string, Mapping>);
  return Object.fromEntries(entries.map(([name, entry]) => [name, restate(entry, stated.at(name))]));
}

function withoutUnstated(written: Mapping, stated: Stated): Mapping {
  return Object.fromEntries(Object.entries(written).filter(([key]) => stated.has(key)));
}

function restateAttributes(written: Mapping, stated: Stated): Mapping {
  function restateAttribute(declaration: Mapping | string, statedDeclaration: Stated): Mapping | string {
    const inFull = typeof declaration === "string" ? { type: declaration } : declaration;
    return statedDeclaration.field?.isMapping ? { ...inFull, ...statedDeclaration.falseFlags() } : String(inFull.type);
  }
  const scopes = SCOPES.filter((scope) => own(written, scope));
  return Object.fromEntries(
    scopes.map((scope) => [scope, restateEntries(written[scope], stated.at(scope), restateAttribute)]),
  );
}

/** There may be very many, so only their flags and ids are read. */
function restateUsers(written: Mapping[], stated: Field[]): Mapping[] {
  const keys = keysOf(USER);
  const flagged = new Set<string | undefined>();
  for (const user of stated) {
    const fields = user.fields(keys);
    if (fields.get("disabled")) flagged.add(fields.get("id")?.text());
  }
  return written.map((user) => (!user.disabled && flagged.has(String(user.id)) ? { ...user, disabled: false } : user));
}

function restateRole(written: Mapping, stated: Stated): Mapping {
  const role = { ...stated.falseFlags(), ...written };
  if (!isRecord(written.schedule)) return role;
  const windows = stated
    .at("schedule")
    .items("windows")
    .map(({ field }) => field?.json());
  return { ...role, schedule: { ...written.schedule, windows } };
}

/** In the order stated, since that is what names a test that has no name. */
function restateTests(written: Mapping[], stated: Stated[]): Mapping[] {
  const byName = new Map(written.map((test) => [test.name, test]));
  return stated.map((test, index) =>
    withoutUnstated(byName.get(test.text("name") ?? defaultTestName(index)) ?? {}, test),
  );
}
