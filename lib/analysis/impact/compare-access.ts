import type { UserEntry } from "../../engine/directory";
import type { Engine } from "../../engine/engine";
import type { Holding } from "../../engine/standing";
import type { Permission } from "../../policy/model";
import { formatInstant } from "../../rules/instant";
import { periodsOf } from "../access/terms";
import { stretchesInWords, stretchesOf, type Stretch } from "../access/timeline";
import { asksAnything, essentialWays, needsOf, signatureOf, waysMeeting, type Needs, type Way } from "../access/ways";
import type { AccessChange } from "./access-change";
import { alteredObjectsInWords, changedReadsInWords } from "./notes";
import { RenamedObjects } from "./renamed-objects";
import type { Entries } from "./renamed-users";
import { changedTermsInWords } from "./request-terms";
import type { ImpactScope } from "./scope";
import { SessionComparer } from "./session-comparer";
import { compareSessions } from "./sessions";
import { bothOf, onBothSides, type Side, type Sides } from "./sides";
import { StoredObjects } from "./stored-objects";

/** A user's roles from one instant until the next at which they can change. */
export interface Moment {
  at: Sides<number>;
  /** Undefined where the user is missing or disabled. */
  holdings: Sides<Holding | undefined>;
  /** Whether the roles, their edges or their constraints differ. */
  rolesDiffer: boolean;
  /** Made on first use. */
  sessions?: SessionComparer;
}

/** Access that a user has on one side at one moment. */
interface Reach {
  entry: UserEntry;
  permission: Permission;
  needs: Needs;
  ways: Way[];
}

type Difference = Pick<AccessChange, "effect" | "sessionsOnly" | "isMinor"> & { notes: string[] };

/** Compares one user's access to one permission, at each of their moments. */
export class AccessComparer {
  readonly objects: StoredObjects;
  private readonly changedTerms: string[];

  constructor(
    private readonly engines: Sides<Engine>,
    scope: ImpactScope,
    private readonly renamedObjects: RenamedObjects,
  ) {
    this.objects = new StoredObjects(engines, scope.changedObjects, renamedObjects);
    this.changedTerms = changedTermsInWords(engines);
  }

  /** Each kind of difference is told once, at the first moment that has it. Its words tell how it goes on. */
  compare(entries: Entries, moments: Moment[], permission: Permission): AccessChange[] {
    const timeline = moments.map((moment) => ({
      moment,
      reach: onBothSides((side) => this.reachOf(side, entries[side], moment, permission)),
    }));
    const changes: AccessChange[] = [];
    for (const [index, { moment, reach }] of timeline.entries()) {
      const difference = this.differenceAt(moment, reach);
      if (!difference || changes.some((told) => tellsOf(told, difference))) continue;
      const { before, after } = onBothSides((side) => {
        if (!reach[side]) return undefined;
        const onwards = timeline
          .slice(index)
          .map((next) => ({ at: next.moment.at[side], ways: next.reach[side]?.ways ?? [] }));
        return conditionsOf(this.engines[side], stretchesOf(onwards));
      });
      const { effect, sessionsOnly, isMinor, notes } = difference;
      const isUnexplained = before?.words === after?.words && notes.length === 0;
      const objects = sessionsOnly ? undefined : this.objects.gainedAndLost(reach);
      changes.push({
        type: permission.type,
        operation: permission.operation,
        effect,
        from: index === 0 ? undefined : formatInstant(moment.at.after),
        before: before?.words,
        after: after?.words,
        termsBefore: before?.terms,
        termsAfter: after?.terms,
        note: (isUnexplained ? explainLikeWords(reach) : notes).join(" ") || undefined,
        sessionsOnly,
        isMinor,
        objectsGained: objects?.objectsGained,
        objectsLost: objects?.objectsLost,
      });
    }
    return changes;
  }

  private reachOf(side: Side, entry: UserEntry | undefined, moment: Moment, asked: Permission): Reach | undefined {
    const engine = this.engines[side];
    const holding = moment.holdings[side];
    const permission = holding && engine.graph.findPermission(asked.type, asked.operation);
    if (!entry || !permission) return undefined;
    const needs = needsOf(engine, entry, permission, moment.at[side], holding);
    const ways = essentialWays(waysMeeting(engine, needs));
    return ways.length > 0 ? { entry, permission, needs, ways } : undefined;
  }

  private differenceAt(moment: Moment, { before, after }: Sides<Reach | undefined>): Difference | undefined {
    if (!before) return after && { effect: "gained", notes: [] };
    if (!after) return { effect: "lost", notes: [] };
    const reach = { before, after };
    const notes = this.changedTerms;
    if (notes.length > 0 || signatureOf(before.ways) !== signatureOf(after.ways)) return { effect: "changed", notes };

    const altered = this.alteredObjects(
      reach,
      before.ways.map(({ object }) => object?.signature),
    );
    if (altered) return { effect: "changed", notes: [altered] };
    return this.differenceInSessions(moment, reach);
  }

  private differenceInSessions(moment: Moment, reach: Sides<Reach>): Difference | undefined {
    const needs = onBothSides((side) => reach[side].needs);
    // A condition that an easier way makes needless still binds the sessions that lack that way.
    const isOpenToAll = needs.before.object.some(({ keys, condition }) => !condition?.rest && keys.includes(undefined));
    const signatures = isOpenToAll ? [] : needs.before.object.map(({ condition }) => condition?.signature);
    const altered = this.alteredObjects(reach, signatures);

    moment.sessions ??= new SessionComparer(
      onBothSides((side) => needs[side].holding),
      moment.rolesDiffer,
    );
    const sessions = altered ? compareSessions(needs) : moment.sessions.compare(needs);
    const note = sessions.difference ?? altered;
    if (!note) return undefined;
    const sessionsMatter = sessions.isConstrained || bothOf(this.engines).some(({ graph }) => graph.sessionsRequired);
    return { effect: "changed", notes: [note], sessionsOnly: true, isMinor: sessionsMatter ? undefined : true };
  }

  /** Says so, if one of the object conditions with these signatures comes out differently for some stored object. */
  private alteredObjects(reach: Sides<Reach>, signatures: (string | undefined)[]): string | undefined {
    for (const signature of signatures.filter(Boolean)) {
      const { before, after } = onBothSides(
        (side) => reach[side].needs.object.find(({ condition }) => condition?.signature === signature)?.condition,
      );
      const ofRenames = this.renamedObjects.noteFor(reach.after.permission.type, after);
      if (ofRenames) return ofRenames;
      const altered = before && after && this.objects.alteredUnder(reach, { before, after });
      if (altered) return alteredObjectsInWords(altered);
    }
    return undefined;
  }
}

function conditionsOf(engine: Engine, stretches: Stretch[]) {
  const hasTerms = stretches.some(({ ways }) => ways.some(asksAnything));
  return { words: stretchesInWords(engine, stretches), terms: hasTerms ? periodsOf(engine, stretches) : undefined };
}

/** Whether a row already says as much as a later difference would. A row that screens fold says least. */
function tellsOf(told: AccessChange, later: Difference): boolean {
  if (later.sessionsOnly) return !told.isMinor || later.isMinor === true;
  return told.effect === later.effect && !told.sessionsOnly;
}

function explainLikeWords({ before, after }: Sides<Reach | undefined>): string[] {
  const reads = before && after ? changedReadsInWords({ before: before.entry, after: after.entry }, after.ways) : [];
  return reads.length > 0 ? reads : ["The rule is written differently, or an attribute in it has another type."];
}
