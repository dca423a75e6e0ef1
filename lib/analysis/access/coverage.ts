import { mustGet } from "../../base/collections";
import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import { staticFacts } from "../../engine/facts";
import type { Permission } from "../../policy/model";
import type { Vocabulary } from "../../rules/attributes";
import type { Facts } from "../../rules/expression";
import { compileResidual, type IsFixed } from "../../rules/residual";
import { fixedForUser, type Condition } from "./conditions";

/** A request may send its own value for any object attribute that is not `storeOnly`. */
export type Reading = "as stored" | "in some request";

export interface Asker {
  entry: UserEntry;
  permission: Permission;
}

/** What is settled once the user, the permission and the object are known. */
export function fixedForObject(vocabulary: Vocabulary, reading: Reading): IsFixed {
  const isUsers = fixedForUser(vocabulary);
  return (part) => {
    if (part.kind === "builtin") return part.name !== "now";
    if (part.scope !== "object") return isUsers(part);
    return reading === "as stored" || mustGet(vocabulary.object, part.name).storeOnly;
  };
}

/** The facts of a request for an object that sends nothing. */
export function storedFacts({ directory }: Engine, { entry, permission }: Asker, objectId: string): Facts {
  const facts = staticFacts(entry.user.id, directory.userValues(entry));
  facts.objectType = permission.type;
  facts.actionName = permission.operation;
  facts.objectId = objectId;
  facts.object = directory.objectValues(permission.type, objectId);
  return facts;
}

/** Tells whether an object role's condition could hold for an object, in some context. */
export function mayCover(
  engine: Engine,
  asker: Asker,
  condition: Condition | undefined,
  reading: Reading,
): (objectId: string) => boolean {
  if (!condition?.rest) return () => true;
  const residualFor = compileResidual(condition.rest, fixedForObject(engine.graph.vocabulary, reading));
  return (objectId) => residualFor(storedFacts(engine, asker, objectId)).canBeTrue;
}
