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
          <p key={role} className="leading-5 wrap-anywhere">
            {index > 0 && <span className="text-muted">or </span>}
            <RoleLink layer={layer} name={role} /> {words || FREE[layer]}
          </p>
        ))}
        {terms.length > MOST_TERMS && <p className="text-muted">or {count(terms.length - MOST_TERMS, "more role")}</p>}
      </Line>
    )
  );
}

function OneWay({ session, dynamic, object }: Alternative) {
  return (
    <dl className="grid grid-cols-[3.5rem_minmax(0,1fr)] gap-x-2 gap-y-0.5 empty:hidden">
      {session && (
        <Line title="Session">
          <span className="leading-6">
            in a session with <RoleLinks layer="static" names={session} />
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
    <div className="space-y-1 text-xs">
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
  return (
    <div className="space-y-0.5">
      {paths.slice(0, MOST_PATHS).map((path) => (
        <p key={path[0]}>
          <RolePath layer="static" path={path} />
          {path.length > 1 && <span className="text-xs text-muted"> inherited</span>}
        </p>
      ))}
      {paths.length > MOST_PATHS && (
        <p className="text-xs text-muted">and {count(paths.length - MOST_PATHS, "more role")}</p>
      )}
    </div>
  );
}
