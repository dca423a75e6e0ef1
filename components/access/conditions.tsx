import clsx from "clsx";
import { Fragment, type ReactNode } from "react";
import type { SessionTerms } from "@/lib/analysis/access/session-terms";
import type { Alternative, Term, Terms, TermsPeriod } from "@/lib/analysis/access/terms";
import { capitalize, count, joinWords } from "@/lib/base/text/phrases";
import { NARROWING_LAYERS, type NarrowingLayer } from "@/lib/policy/model";
import type { Layer } from "@/lib/rules/attributes";
import { ConstraintLink, RoleLink } from "../names/names";
import { Badge } from "../ui/badge";
import { LAYER_LOOKS } from "../ui/tones";
import { Contrasted } from "./contrasted";

const MOST_PERIODS = 4;
const MOST_TERMS = 6;
const TITLES = { dynamic: "When", object: "On which" };
const FREE = { dynamic: "at any time", object: "every object" };

interface Telling {
  /** The names in a preview may not exist yet, or any more, so they are no links. */
  isPreview?: boolean;
  /** The other side of a change. What differs from it stands out. */
  against?: TermsPeriod[];
}

function RoleChip({ layer, name, isPreview }: { layer: Layer; name: string } & Telling) {
  if (!isPreview) return <RoleLink layer={layer} name={name} />;
  return (
    <Badge tone={layer} icon={LAYER_LOOKS[layer].icon} className="min-h-6">
      {name}
    </Badge>
  );
}

function Line({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div className="contents">
      <dt className="leading-6 font-medium whitespace-nowrap text-muted">{title}</dt>
      <dd className="min-w-0 space-y-0.5">{children}</dd>
    </div>
  );
}

function AnyOf({ layer, terms, isPreview, against }: { layer: NarrowingLayer; terms: Term[] } & Telling) {
  const others = against?.flatMap(({ alternatives }) => alternatives.flatMap((other) => other[layer]));
  const wordsOf = ({ words }: Term) => words || FREE[layer];
  function counterpartOf({ role, words }: Term): string | undefined {
    if (!others || others.some((other) => other.words === words)) return undefined;
    return others.find((other) => other.role === role)?.words ?? "";
  }
  return (
    terms.length > 0 && (
      <Line title={TITLES[layer]}>
        {terms.slice(0, MOST_TERMS).map((term, index) => (
          <p key={term.role} className="flex gap-x-1.5 max-lg:flex-wrap">
            <span className="max-w-44 shrink-0 whitespace-nowrap">
              {index > 0 && <span className="text-muted">or </span>}
              <RoleChip layer={layer} name={term.role} isPreview={isPreview} />
            </span>{" "}
            <span className="min-w-0 py-1 leading-4 wrap-anywhere">
              <Contrasted text={wordsOf(term)} other={counterpartOf(term)} />
            </span>
          </p>
        ))}
        {terms.length > MOST_TERMS && <p className="text-muted">or {count(terms.length - MOST_TERMS, "more role")}</p>}
      </Line>
    )
  );
}

/** "because of" the constraints that call for a session, or of the settings. */
export function SessionCause({ constraints, isPreview }: Pick<SessionTerms, "constraints"> & Telling) {
  if (constraints.length === 0) return "because the settings require one";
  if (isPreview) return `because of ${joinWords(constraints)}`;
  return constraints.map((name, index) => (
    <Fragment key={name}>
      {index === 0 ? "because of " : " and "}
      <ConstraintLink name={name} />
    </Fragment>
  ));
}

function SessionLine({ session: { choices, hasMore, constraints }, isPreview }: { session: SessionTerms } & Telling) {
  const together = (roles: string[]) =>
    roles.map((name, index) => (
      <Fragment key={name}>
        {index > 0 && " together with "}
        <RoleChip layer="static" name={name} isPreview={isPreview} />
      </Fragment>
    ));
  return (
    <Line title="Session">
      <p className="leading-6">
        only in one that activates{" "}
        {choices.map((roles, index) => (
          <Fragment key={index}>
            {index > 0 && " or "}
            {together(roles)}
          </Fragment>
        ))}
        {hasMore && " or another role that grants it"}, <SessionCause constraints={constraints} isPreview={isPreview} />
      </p>
    </Line>
  );
}

/** Any one of the alternatives is enough, and within it any one role of each line. */
export function Alternatives({ alternatives, ...telling }: { alternatives: Alternative[] } & Telling) {
  return alternatives.map((alternative, index) => (
    <Fragment key={index}>
      {index > 0 && <p className="border-t pt-1 font-medium text-muted">Or else</p>}
      <dl className="grid grid-cols-[3.5rem_minmax(0,1fr)] gap-x-2 gap-y-0.5 empty:hidden">
        {alternative.session && <SessionLine session={alternative.session} {...telling} />}
        {NARROWING_LAYERS.map((layer) => (
          <AnyOf key={layer} layer={layer} terms={alternative[layer]} {...telling} />
        ))}
      </dl>
    </Fragment>
  ));
}

export function Periods({ periods, ...telling }: { periods: TermsPeriod[] } & Telling) {
  return (
    <>
      {periods.slice(0, MOST_PERIODS).map(({ dates, alternatives }) => (
        <Fragment key={dates}>
          {dates && <p className="leading-6 font-medium">{capitalize(dates)}</p>}
          <Alternatives alternatives={alternatives} {...telling} />
        </Fragment>
      ))}
      {periods.length > MOST_PERIODS && <p>And in {count(periods.length - MOST_PERIODS, "more period")}</p>}
    </>
  );
}

/** When some access holds, and on which objects. It draws nothing where nothing is asked. */
export function Conditions({ terms: { blocker, needsOverride, periods } }: { terms: Terms }) {
  const isTold = ({ session, dynamic, object }: Alternative) => session || dynamic.length + object.length > 0;
  const hasConditions = periods.some(({ dates, alternatives }) => dates || alternatives.some(isTold));
  if (!blocker && !hasConditions) return null;
  return (
    <div data-wide className={clsx("space-y-1 text-xs", hasConditions && "xl:min-w-80")}>
      {blocker && <p>{capitalize(blocker)}</p>}
      {needsOverride && <p className="font-medium">Only if the request overrides the object&apos;s stored values</p>}
      <Periods periods={periods} />
    </div>
  );
}
