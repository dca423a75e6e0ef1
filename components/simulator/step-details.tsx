import { useId, type ReactNode } from "react";
import { sentenceOf, type Verdict } from "@/lib/analysis/simulation/verdict";
import { count, joinWords } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import type { SessionTrace, Step, Trace } from "@/lib/engine/trace";
import type { NarrowingLayer } from "@/lib/policy/model";
import { formatTime, formatWeekday } from "@/lib/policy/time-words";
import { LAYERS } from "@/lib/rules/attributes";
import { RoleLinks, TextLink, UserLink } from "../names/names";
import { heldState, NarrowingRoleCard, StaticRoleCard } from "../trace/role-cards";
import { Badge, Mark } from "../ui/badge";
import { Code } from "../ui/card";
import { LAYER_LOOKS } from "../ui/tones";
import { AttributeTable } from "./attribute-table";
import { DECIDING_STEP, LINES } from "./steps";

interface Props {
  trace: Trace;
  verdict: Verdict;
  zone: string;
}

const SESSION_SENTENCES: Record<SessionTrace["kind"], string> = {
  implicit: "The request names no session, so an automatic one starts from all the user's roles.",
  chosen: "The chosen roles stand for a session.",
  live: "The request names a live session of this user.",
  none: "The policy requires a session, and the request names none.",
  invalid: "The session that the request names has ended, has expired, is someone else's or never was.",
};

function Check({ holds, children }: { holds: boolean; children: ReactNode }) {
  return (
    <p className="flex items-start gap-2 leading-6">
      <Mark holds={holds} className="mt-1.25" />
      <span className="min-w-0 wrap-anywhere">{children}</span>
    </p>
  );
}

const Block = ({ children }: { children: ReactNode }) => <div className="space-y-2 px-4 py-3">{children}</div>;

function Roles({ omitted, children }: { omitted: number; children: ReactNode }) {
  return (
    <ul className="divide-y">
      {children}
      {omitted > 0 && (
        <li className="px-4 py-3 text-muted">And {count(omitted, "more role")}, less decisive than these.</li>
      )}
    </ul>
  );
}

function FindUser({ trace: { reason, subject, session, attributes, at }, verdict, zone }: Props) {
  if (reason === "unknown_user")
    return (
      <Block>
        <Check holds={false}>
          “{subject.id}”: {verdict.because}.
        </Check>
      </Block>
    );
  const own = attributes.filter(({ scope }) => scope === "user");
  return (
    <>
      <Block>
        <Check holds={reason !== "user_disabled"}>
          <UserLink id={subject.id} name={subject.name} /> is{" "}
          {reason === "user_disabled" ? "disabled, and gets nothing" : "a known user, and is enabled"}.
        </Check>
        {reason !== "user_disabled" && (
          <Check holds={reason !== "no_session"}>
            {SESSION_SENTENCES[session.kind]} {session.roles && <RoleLinks layer="static" names={session.roles} />}
          </Check>
        )}
        <p className="pl-5.5 text-muted">
          Every step uses one instant: {formatWeekday(at, zone)} {formatTime(at, zone)}.
        </p>
      </Block>
      {own.length > 0 && (
        <Block>
          <AttributeTable attributes={own} />
        </Block>
      )}
    </>
  );
}

function CheckTerms({ trace: { reason, session, permission, object, attributes } }: Props) {
  if (reason === "no_session")
    return (
      <Block>
        <Check holds={false}>{SESSION_SENTENCES[session.kind]}</Check>
      </Block>
    );
  const isDeclared = reason !== "unknown_permission";
  return (
    <>
      <Block>
        <Check holds>There is a session.</Check>
        <Check holds={isDeclared}>
          <b className="font-medium">{permission.operation}</b> is {!isDeclared && "not "}a declared operation of{" "}
          {isDeclared ? (
            <TextLink href={links.objectType(permission.type)}>{permission.type}</TextLink>
          ) : (
            permission.type
          )}
          .
        </Check>
        {isDeclared && (
          <Check holds={reason !== "bad_attribute"}>
            {reason === "bad_attribute"
              ? "A value that was sent is not what its attribute allows."
              : "Every value that was sent is one that its attribute allows."}{" "}
            {object.isStored ? (
              <>
                The object <TextLink href={links.object(permission.type, object.id)}>{object.id}</TextLink> is stored.
              </>
            ) : (
              "The object is not stored, so it has only what the request says of it."
            )}
          </Check>
        )}
      </Block>
      {isDeclared && attributes.length > 0 && (
        <Block>
          <AttributeTable attributes={attributes} />
        </Block>
      )}
    </>
  );
}

function HeldRoles({ trace, zone }: Props) {
  const { roles, omitted } = trace.layers!.static;
  const own = roles.filter(({ state }) => state !== "not_held");
  if (own.length === 0)
    return (
      <Block>
        <Check holds={false}>At this instant, no assignment, rule or delegation gives this user a role.</Check>
      </Block>
    );
  return (
    <Roles omitted={own.length < roles.length ? 0 : omitted}>
      {own.map((role) => (
        <StaticRoleCard key={role.name} role={role} state={heldState(role)} zone={zone} />
      ))}
    </Roles>
  );
}

function ActiveRoles({ trace, verdict, zone }: Props) {
  const { roles, omitted, passed } = trace.layers!.static;
  const { ignored = [] } = trace.session;
  return (
    <>
      <Block>
        <Check holds={passed}>{sentenceOf(verdict.layers!.static)}</Check>
        {ignored.length > 0 && (
          <p className="pl-5.5 text-muted">
            The session also names {joinWords(ignored)}, which the user does not hold.
          </p>
        )}
      </Block>
      <Roles omitted={omitted}>
        {roles
          .toSorted((left, right) => Number(!left.path) - Number(!right.path))
          .map((role) => (
            <StaticRoleCard key={role.name} role={role} state={role.state} zone={zone} showPath />
          ))}
      </Roles>
    </>
  );
}

function NarrowingRoles({ layer, trace, verdict, zone }: Props & { layer: NarrowingLayer }) {
  const { roles, omitted, passed, guarded } = trace.layers![layer];
  const hasFailedAlready = LAYERS.slice(0, LAYERS.indexOf(layer)).some((earlier) => !trace.layers![earlier].passed);
  const remarks = [
    !guarded && "A layer narrows only the permissions that it guards.",
    guarded && roles.length === 0 && "A guard outlives the roles that caused it, so nobody gets through.",
    roles.length > 1 && "Any one of these roles is enough.",
    hasFailedAlready && "The request has already failed. This layer is still shown, so that every obstacle is known.",
  ];
  return (
    <>
      <Block>
        <Check holds={passed}>
          {sentenceOf(verdict.layers![layer])} <span className="text-muted">{remarks.filter(Boolean).join(" ")}</span>
        </Check>
      </Block>
      {roles.length > 0 && (
        <Roles omitted={omitted}>
          {roles.map((role) => (
            <NarrowingRoleCard key={role.name} layer={layer} role={role} zone={zone} />
          ))}
        </Roles>
      )}
    </>
  );
}

function Conclusion({ trace: { layers, reason }, verdict, goTo }: Props & { goTo(step: Step): void }) {
  return (
    <>
      {!layers && (
        <Block>
          <Check holds={false}>{sentenceOf(verdict.because)} No role was looked at.</Check>
        </Block>
      )}
      {layers &&
        LAYERS.map((layer) => (
          <div key={layer} className="space-y-1 px-4 py-2">
            <p className="flex items-center justify-between">
              <Badge tone={layer} icon={LAYER_LOOKS[layer].icon}>
                {LAYER_LOOKS[layer].title}
              </Badge>
              <button type="button" className="link h-6 text-xs text-muted" onClick={() => goTo(DECIDING_STEP[layer])}>
                See step {DECIDING_STEP[layer]}
              </button>
            </p>
            <Check holds={layers[layer].passed}>{sentenceOf(verdict.layers![layer])}</Check>
          </div>
        ))}
      <Block>
        <p className="text-muted">
          The API answers{" "}
          <span className="text-ink">
            <Code>{JSON.stringify({ decision: !reason })}</Code>
          </span>
          {reason && (
            <>
              . Asked why, it gives the first failure:{" "}
              <span className="text-ink">
                <Code>{reason}</Code>
              </span>
            </>
          )}
          .
        </p>
      </Block>
    </>
  );
}

export function StepDetails({ step, goTo, ...props }: Props & { step: Step; goTo(step: Step): void }) {
  const titleId = useId();
  const content: Record<Step, ReactNode> = {
    1: <FindUser {...props} />,
    2: <CheckTerms {...props} />,
    "3a": <HeldRoles {...props} />,
    "3b": <ActiveRoles {...props} />,
    "3c": <NarrowingRoles layer="dynamic" {...props} />,
    4: <NarrowingRoles layer="object" {...props} />,
    5: <Conclusion {...props} goTo={goTo} />,
    6: <Conclusion {...props} goTo={goTo} />,
  };
  const { words, symbols, reading } = LINES[step];
  return (
    <section aria-labelledby={titleId} className="min-w-0 divide-y max-xl:border-t xl:border-l">
      <h2 id={titleId} aria-live="polite" className="px-4 py-2.5 font-semibold">
        Step {step}: {words}
      </h2>
      {content[step]}
      <details className="px-4 py-2 text-xs text-muted">
        <summary className="cursor-pointer leading-6">
          In the symbols of Kim and Han, “A Flexible Attribute-based RBAC Model” (2022)
        </summary>
        <p className="pb-1">
          <span className="text-ink">
            <Code>{symbols}</Code>
          </span>{" "}
          {reading}
        </p>
      </details>
    </section>
  );
}
