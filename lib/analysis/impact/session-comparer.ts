import { getOrCreate, reach } from "../../base/collections";
import { juniorsOf, type RoleNode } from "../../engine/nodes";
import { breachesIn } from "../../engine/resolve";
import type { Holding } from "../../engine/standing";
import type { Gate, Needs } from "../access/ways";
import { compareSessions, signatureOfGate, type SessionComparison } from "./sessions";
import { bothOf, type Sides } from "./sides";

const ALIKE: SessionComparison = { isConstrained: false };

/** Equal where the same roles list the permission and open the same gates. */
function outlineOf({ listers, dynamic, object }: Needs): string {
  const names = (keys: Gate["keys"]) => keys.map((key) => key?.name);
  const outline = (gates: Gate[]) => gates.map((gate) => [signatureOfGate(gate), names(gate.keys)]);
  return JSON.stringify([names(listers), outline(dynamic), outline(object)]);
}

/** The roles of one holding that are brought by a role, or along an edge, that the other lacks. */
function reachedAnew({ held }: Holding, other: Holding): RoleNode[] {
  const others = new Map(Array.from(other.held.roles, (node) => [node.name, node]));
  const starts = [...held.roles].flatMap((node) => {
    const twin = others.get(node.name);
    if (!twin) return node;
    const inherited = new Set(twin.role.inherits);
    return node.juniors.filter(({ name }) => !inherited.has(name));
  });
  return [...reach(starts, juniorsOf)];
}

/** Compares one user's sessions, permission by permission. It skips those that surely need what they needed. */
export class SessionComparer {
  private readonly byOutline = new Map<string, SessionComparison>();
  /** Whether other choices than before may make a role active. */
  private readonly isDisturbed: (role: RoleNode | undefined) => boolean;

  constructor(holdings: Sides<Holding>, rolesDiffer: boolean) {
    const { before, after } = holdings;
    if (!rolesDiffer) {
      this.isDisturbed = () => false;
    } else if (bothOf(holdings).some(({ held }) => breachesIn(held.roles, "session").length > 0)) {
      this.isDisturbed = () => true;
    } else {
      const names = new Set([...reachedAnew(before, after), ...reachedAnew(after, before)].map(({ name }) => name));
      this.isDisturbed = (role) => role !== undefined && names.has(role.name);
    }
  }

  compare(needs: Sides<Needs>): SessionComparison {
    const was = outlineOf(needs.before);
    const is = outlineOf(needs.after);
    const { listers, dynamic, object } = needs.after;
    const needed = [listers, ...[...dynamic, ...object].map(({ keys }) => keys)];
    if (was === is && !needed.some((roles) => roles.some(this.isDisturbed))) return ALIKE;
    return getOrCreate(this.byOutline, was + is, () => compareSessions(needs));
  }
}
