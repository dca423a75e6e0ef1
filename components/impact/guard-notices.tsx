"use client";

import { count, joinFew, joinWords, someInWords } from "@/lib/base/text/phrases";
import type { ImpactReport } from "@/lib/console/impact-report";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { KeepOpen, MakeEligible, narrowingRoleIn, type Revisable } from "./guard-remedies";
import { SomeList } from "./impact-summary";

interface Props {
  review: ImpactReport;
  revisable?: Revisable;
}

export function FirstGuard({ review, revisable }: Props) {
  const { addedGuards, losers } = review;
  const permissions = joinFew([...new Set(addedGuards.map(({ operation, type }) => `${operation} ${type}`))], 4);
  const layers = joinWords([...new Set(addedGuards.map(({ layer }) => layer))]);
  return (
    <Notice kind="warning" title={`This narrows ${permissions} for everyone`}>
      <p>
        Nothing in the {layers} layer has guarded it until now. From now on only those who get through a role there may
        do it, even if this role is deleted later.{" "}
        <b className="font-medium">
          {losers.total === 0
            ? "Nobody loses it altogether."
            : `${count(losers.total, "user loses", "users lose")} it: ${someInWords(losers)}.`}
        </b>
      </p>
      {revisable && <MakeEligible review={review} revisable={revisable} />}
      {revisable && <KeepOpen review={review} revisable={revisable} />}
    </Notice>
  );
}

/** The edit with those whom it keeps open made eligible instead, so that the condition applies to them. */
function withoutExemptions({ edit }: Revisable) {
  const role = narrowingRoleIn(edit);
  if (!role || !edit.keepOpenFor?.length) return undefined;
  const staticRoles = role.everyone ? role.staticRoles : [...new Set([...role.staticRoles, ...edit.keepOpenFor])];
  return { ...role.pairedWith(staticRoles), keepOpenFor: undefined };
}

export function IdleConditions({ review, revisable }: Props) {
  const { idleConditions, addedGuards } = review;
  const role = revisable && narrowingRoleIn(revisable.edit);
  const own = idleConditions.first.find((idle) => idle.layer === role?.layer && idle.role === role.name);
  const binding = revisable && own && withoutExemptions(revisable);
  // A first guard's own notice offers the same.
  const offersEligibility = revisable && own && own.cause !== "cancelled" && addedGuards.length === 0;
  const subject = idleConditions.total === 1 ? "A condition" : count(idleConditions.total, "condition");
  return (
    <Notice kind="error" title={`${subject} would apply to nobody`} className="mb-3">
      {idleConditions.total === 1 ? (
        <p>{idleConditions.first[0]?.message}</p>
      ) : (
        <SomeList some={idleConditions}>{({ message }) => message}</SomeList>
      )}
      {binding && (
        <>
          <p>Keeping it open lets people through without the conditions that you just wrote.</p>
          <Button onClick={() => revisable.onEdit(binding)}>Apply the conditions to them</Button>
        </>
      )}
      {offersEligibility && <MakeEligible review={review} revisable={revisable} />}
    </Notice>
  );
}
