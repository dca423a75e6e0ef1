import { Fragment, type ReactNode } from "react";
import type { Alternative, Term, Terms } from "@/lib/analysis/access/terms";
import { capitalize, count } from "@/lib/base/text/phrases";
import type { NarrowingLayer } from "@/lib/policy/model";
import { RoleLink, RoleLinks, RolePath } from "../names/names";

const MOST_PERIODS = 4;
const MOST_TERMS = 6;
const MOST_PATHS = 3;
const TITLES = { dynamic: "When", object: "On which" };
const FREE = { dynamic: "at any time", object: "every object" };

function Line({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div className="contents">
      <dt className="leading-6 font-medium whitespace-nowrap text-muted">{title}</dt>
      <dd className="min-w-0 space-y-0.5">{children}</dd>
    </div>
  );
}

function AnyOf({ layer, terms }: { layer: NarrowingLayer; terms: Term[] }) {
  return (
    terms.length > 0 && (
      <Line title={TITLES[layer]}>
        {terms.slice(0, MOST_TERMS).map(({ role, words }, index) => (
          <p key={role} className="flex gap-x-1.5 max-lg:flex-wrap">
            <span className="max-w-44 shrink-0 whitespace-nowrap">
              {index > 0 && <span className="text-muted">or </span>}
              <RoleLink layer={layer} name={role} />
            </span>{" "}
            <span className="min-w-0 py-1 leading-4 wrap-anywhere">{words || FREE[layer]}</span>
          </p>
        ))}
        {terms.length > MOST_TERMS && <p className="text-muted">or {count(terms.length - MOST_TERMS, "more role")}</p>}
      </Line>
    )
  );
}

function OneWay({ session, dynamic, object }: Alternative) {
  return (
    <dl className="grid gap-x-2 gap-y-0.5 empty:hidden sm:grid-cols-[3.5rem_minmax(0,1fr)]">
      {session && (
        <Line title="Session">
          <span className="leading-6">
            only in a session, such as one with <RoleLinks layer="static" names={session} />
          </span>
        </Line>
      )}
      <AnyOf layer="dynamic" terms={dynamic} />
      <AnyOf layer="object" terms={object} />
    </dl>
  );
}

/** When some access holds, and on which objects. Any one role of each line is enough. */
export function Conditions({ terms: { blocker, needsOverride, periods } }: { terms: Terms }) {
  return (
    <div className="space-y-1 text-xs xl:min-w-108">
      {blocker && <p>{capitalize(blocker)}</p>}
      {needsOverride && <p className="font-medium">Only if the request overrides the object&apos;s stored values</p>}
      {periods.slice(0, MOST_PERIODS).map(({ dates, alternatives }) => (
        <Fragment key={dates}>
          {dates && <p className="font-medium">{capitalize(dates)}</p>}
          {alternatives.map((alternative, index) => (
            <Fragment key={index}>
              {index > 0 && <p className="border-t pt-1 font-medium text-muted">Or else</p>}
              <OneWay {...alternative} />
            </Fragment>
          ))}
        </Fragment>
      ))}
      {periods.length > MOST_PERIODS && <p>And in {count(periods.length - MOST_PERIODS, "more period")}</p>}
    </div>
  );
}

/** Each path leads from one of the user's own roles down to the one that lists the permission. */
export function GrantPaths({ paths }: { paths: string[][] }) {
  // A longer way to another of the user's own roles adds nothing.
  const direct = paths.filter((path) => !paths.some(([other]) => other !== path[0] && path.includes(other!)));
  return (
    <div className="space-y-1">
      {direct.slice(0, MOST_PATHS).map(([own, ...juniors]) => (
        <div key={own}>
          <RoleLink layer="static" name={own!} />
          {juniors.length > 0 && (
            <p className="text-xs text-muted">
              which inherits it from <RolePath layer="static" path={juniors} />
            </p>
          )}
        </div>
      ))}
      {direct.length > MOST_PATHS && (
        <p className="text-xs text-muted">and {count(direct.length - MOST_PATHS, "more role")}</p>
      )}
    </div>
  );
}
