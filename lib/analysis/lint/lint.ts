import { count, joinFew, quote } from "../../base/text/phrases";
import { compareText } from "../../base/text/unicode";
import { sortInSteps, type Work } from "../../base/work";
import type { Engine } from "../../engine/engine";
import { LAYERS } from "../../rules/attributes";
import { permissionsInReach } from "../access/effective";
import { waysTo } from "../access/ways";
import { findConflictsInSteps } from "../conflicts/conflicts";
import { FINDING_KINDS, type Finding } from "./finding";
import { leftIdFindings, type Departures } from "./left-ids";
import { eligibilityFindings, findCancelledInSteps } from "./narrowing";
import { findOccupiedRolesInSteps } from "./occupancy";
import { permissionFindings } from "./permissions";
import { requestFindings } from "./requests";
import { roleFindings } from "./roles";
import { userFindings } from "./users";

/** What the decision log knows. */
export interface Usage {
  /** In words: the start of the log. */
  since: string;
  wasAllowed(user: string, type: string, operation: string): boolean;
}

function* unusedFindings(engine: Engine, at: number, { since, wasAllowed }: Usage): Iterable<Finding | undefined> {
  for (const entry of engine.directory.users.values()) {
    const { id } = entry.user;
    const unused = permissionsInReach(engine, entry, at).filter(
      (permission) =>
        !wasAllowed(id, permission.type, permission.operation) && waysTo(engine, entry, permission, at).length > 0,
    );
    const names = () => joinFew(unused.map(({ type, operation }) => `${operation} ${type}`));
    yield unused.length === 0
      ? undefined
      : {
          kind: "unused-permission",
          message: `The decision log, which starts on ${since}, shows no use by ${quote(id)} of ${count(unused.length, "permission")}: ${names()}.`,
          place: { user: id },
        };
  }
}

/** Reports only what is certain. Each check also yields undefined, as a place to pause. */
export function* lintInSteps(engine: Engine, at: number, usage?: Usage, departures?: Departures): Work<Finding[]> {
  const nodes = LAYERS.flatMap((layer) => [...engine.graph.roles[layer].values()]);
  const occupancy = yield* findOccupiedRolesInSteps(engine, at);
  const checks = [
    roleFindings(engine, nodes, occupancy.all),
    permissionFindings(engine, nodes, occupancy),
    eligibilityFindings(engine, nodes, occupancy),
    yield* findCancelledInSteps(engine, nodes, at),
    userFindings(engine, at, yield* findConflictsInSteps(engine, at)),
    requestFindings(engine, at),
    leftIdFindings(engine.policy, departures),
    ...(usage ? [unusedFindings(engine, at, usage)] : []),
  ];
  const findings: Finding[] = [];
  for (const [index, check] of checks.entries()) {
    for (const finding of check) {
      if (finding) findings.push(finding);
      yield index / checks.length;
    }
  }
  const order = Object.keys(FINDING_KINDS);
  return yield* sortInSteps(
    findings,
    (left, right) => order.indexOf(left.kind) - order.indexOf(right.kind) || compareText(left.message, right.message),
    1,
  );
}
