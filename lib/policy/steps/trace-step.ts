import {
  addressAfter,
  addressOf,
  idOfAddress,
  inverseOf,
  partsOfAddress,
  type Address,
  type Rename,
} from "../renames/rename";
import { LaterChanges, stillCounts, type Touch } from "./later-changes";
import { newReferencesOf } from "./references";
import { addressOfChange, type PlanStep } from "./steps";

/** What has happened to a step's subject since the step was made. */
export interface StepTrace {
  /** Where the subject is now, after the renames that it followed. */
  address: Address;
  /** To the subject itself, beside those renames. */
  touches: Touch[];
  /** Of the things whose names it has or refers to: their going, which may have freed a name for something else. */
  losses: Touch[];
}

/** What earlier steps have done to names. */
export interface OwnNames {
  renames: Rename[];
  /** The ids of what the steps create. Anything that took such a name meanwhile is something else. */
  created: Set<string>;
}

const isLoss = ({ fate }: Touch) => fate !== "changed";

function isPartOf(address: Address, part: Address): boolean {
  return partsOfAddress(address).some((candidate) => idOfAddress(candidate.address) === idOfAddress(part));
}

export function traceStep(step: PlanStep, own: OwnNames, later: LaterChanges): StepTrace {
  const { since, rename: ownRename, change } = step;
  const trace: StepTrace = {
    address: ownRename ? addressOf(ownRename) : addressOfChange(change),
    touches: [],
    losses: [],
  };
  // The log knows it by the names that it had before the earlier steps.
  let logged = own.renames.map(inverseOf).reduceRight(addressAfter, trace.address);
  let from = since;
  function gatherUntil(until?: number): void {
    const owners = partsOfAddress(logged).slice(0, -1);
    trace.touches.push(...later.touchesOf(idOfAddress(logged), from, until));
    for (const { address } of owners)
      trace.losses.push(...later.touchesOf(idOfAddress(address), from, until).filter(isLoss));
  }

  for (const { revision, rename } of later.renames) {
    if (revision <= since || own.created.has(idOfAddress(addressOf(rename)))) continue;
    const taken = addressOf(rename, rename.to);
    if (isPartOf(logged, taken) && !own.created.has(idOfAddress(taken)))
      trace.losses.push({ address: taken, revision, fate: "removed" });
    if (!isPartOf(logged, addressOf(rename))) continue;
    gatherUntil(revision);
    logged = addressAfter(logged, rename);
    trace.address = addressAfter(trace.address, rename);
    from = revision;
  }
  gatherUntil();

  const references = ownRename ? [] : newReferencesOf(change).filter((id) => !own.created.has(id));
  for (const id of references) trace.losses.push(...later.touchesOf(id, since).filter(isLoss));
  return { ...trace, losses: trace.losses.filter((loss) => stillCounts(loss, since)) };
}
