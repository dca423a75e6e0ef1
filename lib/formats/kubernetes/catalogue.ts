import { getOrCreate } from "../../base/collections";
import { formatNumber } from "../../base/text/phrases";
import { refusal, type Report } from "../report";
import { WILDCARD, type Identity, type Rule } from "./model";
import { STANDARD_RESOURCES, STANDARD_VERBS, URL_VERBS } from "./standard";

/** The object type of paths such as /healthz. The path is the object's id. */
export const URL_TYPE = "nonResourceURLs";

/** As a rule names it, so any part may be a wildcard. */
interface Resource {
  group: string;
  name: string;
  subresource?: string;
}

function resourceOf(group: string, written: string): Resource {
  const [name = "", ...rest] = written.split("/");
  return { group, name, subresource: rest.length > 0 ? rest.join("/") : undefined };
}

/** A rule's groups and resources multiply, and each wildcard is compared with them all. */
const MOST_RESOURCES = 20_000;

function limitResources(count: number): void {
  if (count > MOST_RESOURCES)
    throw refusal("too_large", `The rules may name ${formatNumber(MOST_RESOURCES)} resources at most.`);
}

function resourcesOf({ apiGroups, resources }: Rule): Resource[] {
  limitResources(apiGroups.length * resources.length);
  return apiGroups.flatMap((group) => resources.map((written) => resourceOf(group, written)));
}

/** As kubectl spells it, such as `deployments.apps/scale`. */
function typeOf({ group, name, subresource }: Resource): string {
  return `${name}${group ? `.${group}` : ""}${subresource === undefined ? "" : `/${subresource}`}`;
}

/** Kubernetes takes `pods/*` literally. And `deployments.apps` in the core group must not pass for the real one. */
function isWellFormed({ group, name, subresource }: Resource): boolean {
  const isGroup = group === WILDCARD || !/[*/]/.test(group);
  const isName = name === WILDCARD || (/^[^*.]+$/.test(name) && name !== URL_TYPE);
  return isGroup && isName && (subresource === undefined || /^[^*]+$/.test(subresource));
}

const isPattern = ({ group, name }: Resource) => group === WILDCARD || name === WILDCARD;

function covers(pattern: Resource, resource: Resource): boolean {
  if (pattern.group !== WILDCARD && pattern.group !== resource.group) return false;
  if (pattern.name !== WILDCARD) return pattern.name === resource.name && pattern.subresource === resource.subresource;
  return pattern.subresource === undefined || pattern.subresource === resource.subresource;
}

const isPlainVerb = (verb: string) => verb !== WILDCARD && verb !== "";

/** A policy declares its types and operations, so a wildcard can stand only for those that are known. */
export class Catalogue {
  private readonly known = new Map<string, Resource>();
  private readonly expansions = new Map<string, string[]>();
  private readonly verbs = new Set(STANDARD_VERBS);
  private readonly urlVerbs = new Set(URL_VERBS);
  private readonly malformed = new Set<string>();
  private hasWildcards = false;

  constructor(rules: Iterable<Rule>, others: Identity[]) {
    const patterns = new Map<string, Resource>();
    for (const { kind, name } of others) if (kind === "CustomResourceDefinition") this.addDefinition(name);
    for (const rule of rules) {
      const verbs = rule.nonResourceURLs.length > 0 ? this.urlVerbs : this.verbs;
      for (const verb of rule.verbs.filter(isPlainVerb)) verbs.add(verb);
      for (const resource of resourcesOf(rule)) {
        if (isPattern(resource)) patterns.set(typeOf(resource), resource);
        else this.add(resource);
      }
    }
    const named = [...this.known.values()];
    for (const [group, names] of Object.entries(STANDARD_RESOURCES))
      for (const name of names.split(/\s+/)) this.add(resourceOf(group, name));
    for (const pattern of patterns.values()) {
      if (pattern.name !== WILDCARD) this.addToItsGroups(pattern);
      else if (pattern.subresource !== undefined) this.addSubresource(pattern, named);
    }
  }

  private add(resource: Resource): void {
    if (isWellFormed(resource) && !isPattern(resource)) this.known.set(typeOf(resource), resource);
    limitResources(this.known.size);
  }

  /** A definition is named `PLURAL.GROUP`. */
  private addDefinition(definition: string): void {
    const [name = "", ...group] = definition.split(".");
    this.add({ name, group: group.join(".") });
  }

  /** A resource whose group is not known keeps its bare name. */
  private addToItsGroups(resource: Resource): void {
    const groups = [...this.known.values()].filter(({ name }) => name === resource.name).map(({ group }) => group);
    for (const group of groups.length > 0 ? groups : [""]) this.add({ ...resource, group });
  }

  /** Operators grant `status` or `finalizers` of all their resources, and never name one in full. */
  private addSubresource(pattern: Resource, named: Resource[]): void {
    const subresources = named.map((resource) => ({ ...resource, subresource: pattern.subresource }));
    for (const resource of subresources) if (covers(pattern, resource)) this.add(resource);
  }

  typesOf(rule: Rule): string[] {
    return rule.nonResourceURLs.length > 0 ? [URL_TYPE] : resourcesOf(rule).flatMap((each) => this.expand(each));
  }

  private expand(resource: Resource): string[] {
    const type = typeOf(resource);
    if (!isWellFormed(resource)) {
      this.malformed.add(type);
      return [];
    }
    if (!isPattern(resource)) return [type];
    this.hasWildcards = true;
    const findCovered = () => [...this.known.values()].filter((known) => covers(resource, known)).map(typeOf);
    return getOrCreate(this.expansions, type, findCovered);
  }

  operationsOf({ verbs, nonResourceURLs }: Rule): string[] {
    if (!verbs.includes(WILDCARD)) return verbs.filter(isPlainVerb);
    this.hasWildcards = true;
    return [...(nonResourceURLs.length > 0 ? this.urlVerbs : this.verbs)];
  }

  reportReadings(report: Report): void {
    if (this.hasWildcards)
      report.notes.push(
        "Wildcards (*) stand for the standard verbs and resources, and those that these files name. Any other is denied.",
      );
    const unmatched = [...this.expansions].filter(([, types]) => types.length === 0).map(([pattern]) => pattern);
    report.leaveOut("Wildcards that match no known resource", unmatched);
    report.leaveOut('Resources with a ".", "/" or "*" where Kubernetes gives it no meaning', this.malformed);
  }
}
