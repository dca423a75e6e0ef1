"use client";

import clsx from "clsx";
import { FlaskConical, TriangleAlert, Wrench } from "lucide-react";
import type { SimulatorQuery } from "@/lib/console/simulator/query";
import type { FixView, Why } from "@/lib/console/simulator/what-if";
import { Alternatives } from "../access/conditions";
import { ReachGraph } from "../access/reach-graph";
import { RoleLinks } from "../names/names";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { EmptyState } from "../ui/notice";

type OnTry = (query: SimulatorQuery) => void;

const ROW = "flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-3";

const CHANGES = {
  request: { tone: "neutral", label: "changes the request" },
  object: { tone: "neutral", label: "asks about another object" },
  user: { tone: "object", label: "changes the user" },
  roles: { tone: "object", label: "changes the policy" },
} as const;

const lowerFirst = (text: string) => text.charAt(0).toLowerCase() + text.slice(1);

function FixRow({ fix: { steps, changes, effects, lasts, isBroad, query }, onTry }: { fix: FixView; onTry: OnTry }) {
  return (
    <li className={ROW}>
      <div className="min-w-0 flex-1 basis-72 wrap-anywhere">
        {steps.map((step, index) => (
          <p key={step} className="font-medium">
            {index > 0 && <span className="font-normal text-muted">and </span>}
            {index > 0 ? lowerFirst(step) : step}
          </p>
        ))}
        {effects.map((effect, index) => (
          <p key={effect} className={clsx("mt-1 text-xs", index > 0 && "text-muted")}>
            {effect}
          </p>
        ))}
        {lasts && (
          <div className="mt-1 space-y-1 text-xs">
            <p className="text-muted">{lasts.words}</p>
            <Alternatives alternatives={lasts.alternatives} />
          </div>
        )}
      </div>
      <div className="flex flex-wrap gap-1 sm:w-44 sm:flex-col sm:items-end">
        <Badge tone={CHANGES[changes].tone}>{CHANGES[changes].label}</Badge>
        {isBroad && (
          <Badge tone="deny" icon={TriangleAlert}>
            opens every {query.type}
          </Badge>
        )}
      </div>
      <Button icon={FlaskConical} onClick={() => onTry(query)}>
        Try it
      </Button>
    </li>
  );
}

export function WhyPanel({ why, onTry }: { why: Why; onTry: OnTry }) {
  if (!why.isAllowed) {
    return (
      <Card
        flush
        title="What would allow it"
        hint="Each was run again before it was offered, and none breaks a constraint. Those that open least come first."
      >
        {why.fixes.length === 0 && (
          <EmptyState icon={Wrench} title="No small change was found">
            No other time, value, session, attribute or assignment that was tried allows it. The roles or guards
            themselves would have to change.
          </EmptyState>
        )}
        <ol className="divide-y">
          {why.fixes.map((fix) => (
            <FixRow key={fix.steps.join()} fix={fix} onTry={onTry} />
          ))}
        </ol>
        {why.isCutShort && (
          <p className="border-t px-4 py-2.5 text-xs text-muted">
            The search was cut short, so there may be other ways.
          </p>
        )}
      </Card>
    );
  }
  return (
    <>
      <Card title="What gives it" hint="Every role and edge that takes part.">
        <ReachGraph graph={why.graph} />
      </Card>
      <Card flush title="What must go to end it" hint="Any one of these is enough.">
        <ul className="divide-y">
          {why.endings.map(({ kind, roles, query }, index) => {
            const names = <RoleLinks layer={roles[0]!.layer} names={roles.map(({ name }) => name)} most={12} />;
            return (
              <li key={index} className={`${ROW} min-h-14`}>
                <p className="min-w-0 flex-1 basis-72 leading-6">
                  {kind === "fromUser" ? <>Take {names} from this user.</> : <>Take the permission out of {names}.</>}
                </p>
                <Badge tone={kind === "fromUser" ? "neutral" : "object"}>
                  {kind === "fromUser" ? "touches this user" : "touches all who have the role"}
                </Badge>
                {query && (
                  <Button icon={FlaskConical} onClick={() => onTry(query)}>
                    Try it
                  </Button>
                )}
              </li>
            );
          })}
        </ul>
      </Card>
    </>
  );
}
