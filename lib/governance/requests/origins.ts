// A requested grant explains itself, wherever its period is shown.
import { groupBy } from "../../base/collections";
import type { UserEntry } from "../../engine/directory";
import { periodContains } from "../../engine/periods";
import type { Ground, Origin, Trace } from "../../engine/trace";
import { joinKey, type Period, type Policy } from "../../policy/model";
import { periodOfGrant, type RequestRecord } from "../../store/requests/records";
import { isApproval } from "./standing";
import { originInWords, spanInWords } from "./words";

const keyOf = (user: string, role: string, { from = "", until = "" }: Period) => joinKey(user, role, from, until);

export class GrantOrigins {
  private readonly grants: Map<string, RequestRecord[]>;

  /** The policy is the live one, which has the approvers' names. Only some readers may open a request. */
  constructor(
    private readonly policy: Policy,
    grants: RequestRecord[],
    private readonly namesRequests: boolean,
  ) {
    this.grants = groupBy(grants, (grant) => keyOf(grant.user, grant.role, periodOfGrant(grant)));
  }

  of(user: string, role: string, period: Period, at: number): Origin | undefined {
    const [grant] = this.grants.get(keyOf(user, role, period)) ?? [];
    if (!grant) return undefined;
    const how = originInWords(this.policy, grant.events.filter(isApproval), grant.task);
    return {
      words: `${how}, ${spanInWords(this.policy, period, at)}`,
      request: this.namesRequests ? grant.id : undefined,
    };
  }

  /** Of the periods in which a user is a member of a static role at this instant. */
  inForce({ user, memberships }: UserEntry, role: string, at: number): Origin[] {
    const periods = memberships.find((member) => member.layer === "static" && member.role === role)?.periods ?? [];
    return periods
      .filter((period) => periodContains(period, at))
      .flatMap((period) => this.of(user.id, role, period, at) ?? []);
  }

  /** Takes the grounds of a static role. */
  explain(user: string, role: string, grounds: Ground[], at: number): Ground[] {
    return grounds.map((ground) =>
      ground.kind === "assigned" ? { ...ground, origin: this.of(user, role, ground.period, at) } : ground,
    );
  }

  explainTrace(trace: Trace): Trace {
    const { layers, subject, at } = trace;
    if (!layers) return trace;
    const roles = layers.static.roles.map((role) => ({
      ...role,
      grounds: this.explain(subject.id, role.name, role.grounds, Date.parse(at)),
    }));
    return { ...trace, layers: { ...layers, static: { ...layers.static, roles } } };
  }
}
