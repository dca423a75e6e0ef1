// How far a pending request has come. It is worked out afresh from today's stages and today's approvers.
import type { Engine } from "../../engine/engine";
import type { Stage } from "../../policy/model";
import { kindOfStage } from "../../policy/requestable";
import { approversOf, isApprover, type Asking } from "./approvers";

/** Someone who acts on a request. One person may be known by both a user and an account. */
export interface Person {
  user?: string;
  /** The id of their account. For a key that acts in its own name, its label. */
  account?: string;
  isAdministrator: boolean;
}

export interface Approval extends Person {
  stageKind: string;
}

export interface StageProgress<Given extends Approval = Approval> {
  stage: Stage;
  /** One that still counts. */
  approval?: Given;
}

export function isSamePerson(one: Partial<Person>, other: Partial<Person>): boolean {
  const shares = (field: "user" | "account") => one[field] !== undefined && one[field] === other[field];
  return shares("user") || shares("account");
}

export class Progress<Given extends Approval = Approval> {
  readonly stages: StageProgress<Given>[] = [];
  /** The index of the first stage that has no approval. There always is one. */
  readonly current: number;
  readonly stage: Stage;

  constructor(
    private readonly engine: Engine,
    private readonly asking: Asking & { requesterAccount?: string },
    approvals: readonly Given[],
    private readonly at: number,
  ) {
    for (const stage of asking.role.requestable?.approvals ?? [])
      this.stages.push({ stage, approval: approvals.findLast((approval) => this.countsFor(approval, stage)) });
    // Taking a stage away must not grant what was waiting for it.
    const open = this.stages.find(({ approval }) => !approval) ?? { stage: "administrator" as const };
    if (!this.stages.includes(open)) this.stages.push(open);
    this.current = this.stages.indexOf(open);
    this.stage = open.stage;
  }

  /** Whether an approval now would be the last. */
  get isAtLastStage(): boolean {
    return this.stages.filter(({ approval }) => !approval).length === 1;
  }

  isRequester(person: Person): boolean {
    return isSamePerson(person, { user: this.asking.requester, account: this.asking.requesterAccount });
  }

  hasApproved(person: Partial<Person>): boolean {
    return this.stages.some(({ approval }) => approval && isSamePerson(approval, person));
  }

  /** The users who could decide a stage. */
  *approvers(stage = this.stage): Iterable<string> {
    for (const user of approversOf(this.engine, this.asking, stage, this.at))
      if (!this.hasApproved({ user })) yield user;
  }

  fallsToAdministrators(stage = this.stage): boolean {
    const [first] = this.approvers(stage);
    return first === undefined;
  }

  /** In which capacity someone may decide the current stage, if at all. */
  capacityOf(person: Person): "approver" | "administrator" | undefined {
    if (this.isRequester(person) || this.hasApproved(person)) return undefined;
    if (this.isApprover(person, this.stage)) return "approver";
    return person.isAdministrator && this.fallsToAdministrators() ? "administrator" : undefined;
  }

  private isApprover({ user }: Person, stage: Stage): boolean {
    return user !== undefined && isApprover(this.engine, this.asking, stage, user, this.at);
  }

  /** An approval by an administrator stays, even if the stage has found an approver since. */
  private countsFor(approval: Given, stage: Stage): boolean {
    if (approval.stageKind !== kindOfStage(stage) || this.hasApproved(approval)) return false;
    return !this.isRequester(approval) && (approval.isAdministrator || this.isApprover(approval, stage));
  }
}
