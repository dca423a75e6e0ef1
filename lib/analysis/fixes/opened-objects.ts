import { getOrCreate } from "../../base/collections";
import { own } from "../../base/json";
import { forEachInSteps, type Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { candidatesFor } from "../../engine/evaluate";
import { staticFacts, storedValues } from "../../engine/facts";
import type { Permission, StoredObject } from "../../policy/model";
import { namesRead, partsOf, type Expression } from "../../rules/expression";
import { printExpression } from "../../rules/print";
import { compileResidual, type IsFixed } from "../../rules/residual";
import { fixedForUser } from "../access/conditions";
import { newAmong, type Comparison, type Demands, type Side } from "./comparison";

/** Stored objects that no rule can tell apart, so that one stands for all. */
export interface Alike {
  sample: StoredObject;
  ids: string[];
}

/** Sorts the stored objects into groups, once for each type and set of attributes that is read. */
export class ObjectGroups {
  private readonly known = new Map<string, Alike[]>();

  constructor(
    private readonly engine: Engine,
    private readonly objects: readonly StoredObject[],
  ) {}

  *ofPermissionInSteps({ type, operation }: Permission): Work<Alike[]> {
    const permission = this.engine.graph.findPermission(type, operation);
    const rules = (permission ? candidatesFor(permission, "object") : []).flatMap(({ rule }) => rule?.expression ?? []);
    const read = [...new Set(rules.flatMap(namesRead))]
      .filter((name) => name.startsWith("object."))
      .map((name) => name.slice("object.".length));
    const key = JSON.stringify([type, read]);
    const groups = this.known.get(key) ?? (yield* this.groupInSteps(type, read));
    this.known.set(key, groups);
    return groups;
  }

  private *groupInSteps(type: string, read: string[]): Work<Alike[]> {
    const groups = new Map<string, Alike>();
    function place(object: StoredObject): void {
      if (object.type !== type) return;
      const values = JSON.stringify(read.map((name) => (name === "id" ? object.id : own(object.attributes, name))));
      getOrCreate(groups, values, (): Alike => ({ sample: object, ids: [] })).ids.push(object.id);
    }
    yield* forEachInSteps(this.objects, place, 1);
    return [...groups.values()];
  }
}

/** What each of a user's ways still asks once the object is known. A way that cannot cover it is left out. */
function demandsOn({ engine, entry, ways }: Side, operation: string): (object: StoredObject) => Demands[] {
  if (!entry) return () => [];
  const { vocabulary } = engine.graph;
  const isUsers = fixedForUser(vocabulary);
  const isFixed: IsFixed = (part) =>
    isUsers(part) || (part.kind === "builtin" ? part.name !== "now" : part.scope === "object");
  const signatureOf = (rest: Expression) => {
    const usersValues = partsOf(rest).map((part) =>
      "scope" in part && part.scope === "user" ? own(entry.user.attributes, part.name) : undefined,
    );
    return JSON.stringify([printExpression(rest), usersValues]);
  };
  const compiled = ways.map(({ dynamic, object }) => ({
    dynamic,
    residualFor: object?.rest && compileResidual(object.rest, isFixed),
  }));
  const usersFacts = { ...staticFacts(entry.id, engine.directory.userValues(entry)), actionName: operation };
  return ({ type, id, attributes }) => {
    const facts = {
      ...usersFacts,
      objectType: type,
      objectId: id,
      object: storedValues(vocabulary.object, attributes),
    };
    return compiled.flatMap(({ dynamic, residualFor }): Demands | [] => {
      if (!residualFor) return { dynamic };
      const { canBeTrue, rest } = residualFor(facts);
      return canBeTrue ? { dynamic, object: rest && { signature: signatureOf(rest) } } : [];
    });
  };
}

export interface Opened extends Alike {
  /** Whether the user had the permission on them already, and only gains other times or contexts. */
  wasInReach: boolean;
}

/** The groups of objects, as they are stored, on which the permission may now be allowed where it was not. */
export function* findOpenedInSteps(comparisons: Comparison[], operation: string, groups: Alike[]): Work<Opened[]> {
  const judges = comparisons.map(({ before, after }) => ({
    earlier: demandsOn(before, operation),
    later: demandsOn(after, operation),
  }));
  const opened: Opened[] = [];
  function judge({ sample, ids }: Alike): void {
    const demands = judges.map(({ earlier, later }) => ({ earlier: earlier(sample), later: later(sample) }));
    const gains = demands.filter(({ earlier, later }) => newAmong(later, earlier).length > 0);
    if (gains.length > 0) opened.push({ sample, ids, wasInReach: gains.every(({ earlier }) => earlier.length > 0) });
  }
  yield* forEachInSteps(groups, judge, 1);
  return opened;
}
