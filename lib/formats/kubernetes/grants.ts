import { formatNumber } from "../../base/text/phrases";
import { noteOn } from "../note-on";
import { refusal, type Report } from "../report";
import type { Catalogue } from "./catalogue";
import { WILDCARD, type Rule } from "./model";

/** Wildcards, verbs and namespaces multiply, so a small file could fill the memory. */
const MOST_GRANTS = 2_000_000;

/** The objects that a rule is limited to. */
export interface Target {
  /** As the rule has it. */
  name: string;
  test: string;
}

export interface Grant {
  types: string[];
  operations: string[];
  /** Undefined for every object. */
  target?: Target;
}

const exactly = (name: string): Target => ({ name, test: `object.id == ${JSON.stringify(name)}` });

function urlTarget(url: string): Target | undefined {
  if (url === WILDCARD) return undefined;
  if (!url.endsWith(WILDCARD)) return exactly(url);
  const prefix = url.replace(/(?<!\*)\*+$/, "");
  return { name: url, test: `object.id.startsWith(${JSON.stringify(prefix)})` };
}

/** An empty name stands for requests that name no object, and ours always name one. */
function targetsOf({ nonResourceURLs, resourceNames }: Rule): (Target | undefined)[] {
  if (nonResourceURLs.length > 0) return nonResourceURLs.filter(Boolean).map(urlTarget);
  return resourceNames.length > 0 ? resourceNames.filter(Boolean).map(exactly) : [undefined];
}

/** Spells rules out as operations on object types. */
export class GrantWriter {
  private readonly starredNames = new Set<string>();
  private readonly createdNames = new Set<string>();
  private count = 0;

  constructor(private readonly catalogue: Catalogue) {}

  grantsOf(rules: Rule[], namespace: string | undefined): Grant[] {
    // A request for a path is in no namespace.
    const applying = rules.filter(({ nonResourceURLs }) => namespace === undefined || nonResourceURLs.length === 0);
    return applying.flatMap((rule) => this.spellOut(rule));
  }

  private spellOut(rule: Rule): Grant[] {
    const types = this.catalogue.typesOf(rule);
    const operations = this.catalogue.operationsOf(rule);
    const targets = targetsOf(rule);
    for (const name of rule.resourceNames) {
      if (name.includes(WILDCARD)) this.starredNames.add(name);
      if (operations.includes("create")) this.createdNames.add(name);
    }
    this.count += types.length * operations.length * targets.length;
    if (this.count > MOST_GRANTS)
      throw refusal("too_large", `The rules may come to ${formatNumber(MOST_GRANTS)} grants at most.`);
    return targets.map((target) => ({ types, operations, target }));
  }

  reportReadings(report: Report): void {
    this.catalogue.reportReadings(report);
    report.notes.push(
      ...noteOn('In resourceNames, "*" is no wildcard, here or in Kubernetes', this.starredNames),
      ...noteOn(
        '"create" is granted for these names, though Kubernetes sees no name when an object is posted',
        this.createdNames,
      ),
    );
  }
}
