import { addTo, getOrCreate } from "../../base/collections";
import { nfc } from "../../base/text/unicode";
import type { Line } from "./lines";

/** Casbin follows no more role links than this. */
export const DEEPEST = 10;

export type Edges = Map<string, string[]>;

/** What Casbin reaches from a name, the name included, and whether there is more beyond its limit. */
export function follow(edges: Edges, start: string): { reached: string[]; isCutOff: boolean } {
  const depths = new Map([[start, 0]]);
  let isCutOff = false;
  for (const [name, depth] of depths) {
    for (const next of edges.get(name) ?? []) {
      if (depths.has(next)) continue;
      if (depth === DEEPEST) isCutOff = true;
      else depths.set(next, depth + 1);
    }
  }
  return { reached: [...depths.keys()], isCutOff };
}

interface Graph {
  groupsOf: Edges;
  membersOf: Edges;
  /** By group, once worked out. */
  allMembers: Edges;
}

const emptyGraph = (): Graph => ({ groupsOf: new Map(), membersOf: new Map(), allMembers: new Map() });

/** The lines of one role definition. */
export class Links {
  /** Members and groups alike. */
  readonly names = new Set<string>();
  private readonly graphs = new Map<string | undefined, Graph>();
  private readonly domainsByGroup = new Map<string, Set<string>>();

  constructor(
    lines: Line[],
    private readonly hasDomains: boolean,
  ) {
    for (const { fields } of lines) {
      const [name = "", group = "", domain] = fields.map(nfc);
      this.names.add(name).add(group);
      const graph = getOrCreate(this.graphs, domain, emptyGraph);
      addTo(graph.groupsOf, name, group);
      addTo(graph.membersOf, group, name);
      if (domain !== undefined) getOrCreate(this.domainsByGroup, group, () => new Set()).add(domain);
    }
  }

  /** Those that have lines. For a definition without domains, that is `undefined`. */
  get domains(): (string | undefined)[] {
    return [...this.graphs.keys()];
  }

  domainsWithMembersOf(group: string): string[] {
    return [...(this.domainsByGroup.get(group) ?? [])];
  }

  groupsByName(domain: string | undefined): Edges {
    return this.graphIn(domain).groupsOf;
  }

  /** The group itself, and all that Casbin finds in it. */
  membersOf(group: string, domain: string | undefined): string[] {
    const graph = this.graphIn(domain);
    return getOrCreate(graph.allMembers, group, () => follow(graph.membersOf, group).reached);
  }

  private graphIn(domain: string | undefined): Graph {
    return this.graphs.get(this.hasDomains ? domain : undefined) ?? emptyGraph();
  }
}
