import { Ban, Minus } from "lucide-react";
import type { ReactNode } from "react";
import { capitalize } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import type { BreachTrace, Ground, Origin } from "@/lib/engine/trace";
import { periodInWords } from "@/lib/policy/time-words";
import type { Layer } from "@/lib/rules/attributes";
import { ConstraintLink, RoleLink, RolePath, TextLink, UserLink } from "../names/names";
import { Mark } from "../ui/badge";
import { RuleTree } from "./rule-tree";

const LENDER_FAULTS = {
  lender_disabled: ", who is disabled",
  lender_lacks_role: ", who does not hold it in their own right",
};

export function OriginText({ origin: { words, request } }: { origin: Origin }) {
  return request ? <TextLink href={links.request(request)}>{capitalize(words)}</TextLink> : capitalize(words);
}

function groundInWords(ground: Ground, zone: string, layer: Layer): ReactNode {
  switch (ground.kind) {
    case "everyone":
      return "Open to everyone";
    case "rule":
      return `${ground.holds ? "Because" : "Only if"} ${ground.rule.words}`;
    case "assigned":
      return ground.origin ? <OriginText origin={ground.origin} /> : `Assigned ${periodInWords(ground.period, zone)}`;
    case "delegated":
      return (
        <>
          Lent by <UserLink id={ground.by} name={ground.byName} />
          {ground.fault ? LENDER_FAULTS[ground.fault] : ` ${periodInWords(ground.period, zone)}`}
        </>
      );
    case "inherited":
      return (
        <>
          Through the senior role <RoleLink layer={layer} name={ground.senior} />
        </>
      );
    case "paired":
      return (
        <>
          {ground.holds ? "Through" : "Only with"} <RoleLink layer="static" name={ground.staticRole} />
          {!ground.holds && ", which is not active"}
        </>
      );
  }
}

/** Each way of coming by a role, and whether it works. */
export function Grounds({
  grounds,
  zone,
  none,
  withTrees = true,
  layer = "static",
  isDisabled,
}: {
  grounds: Ground[];
  zone: string;
  none?: string;
  withTrees?: boolean;
  layer?: Layer;
  /** For a disabled user, to whom no way gives anything. */
  isDisabled?: boolean;
}) {
  const line = (holds: boolean, content: ReactNode, key?: number) => (
    <li key={key} className="flex items-start gap-2">
      {holds && isDisabled ? (
        <Minus size={14} role="img" aria-label="Not in force" className="mt-1.25 shrink-0 text-muted" />
      ) : (
        <Mark holds={holds} className="mt-1.25" />
      )}
      <div className="min-w-0 flex-1 leading-6 wrap-anywhere">{content}</div>
    </li>
  );
  return (
    <ul className="space-y-0.5">
      {grounds.length === 0 && line(false, none)}
      {grounds.map((ground, index) =>
        line(
          ground.holds,
          <>
            {groundInWords(ground, zone, layer)}
            {withTrees && ground.kind === "rule" && (
              <div className="leading-5">
                <RuleTree node={ground.rule} />
              </div>
            )}
          </>,
          index,
        ),
      )}
    </ul>
  );
}

const LIMITS: Record<BreachTrace["form"], (max: number) => string> = {
  assignment: (max) => `allows at most ${max} of these to one user`,
  session: (max) => `allows at most ${max} of these in one session`,
  under: (max) => `closes this role to anyone who has more than ${max} of these`,
};

function BreachPaths({ paths }: { paths: string[][] }) {
  return (
    <ul className="flex flex-wrap gap-x-4 gap-y-1">
      {paths.map((path) => (
        <li key={path.at(-1)} className="min-w-0">
          <RolePath layer="static" path={path} />
        </li>
      ))}
    </ul>
  );
}

/** The constraint that suspends or bars a role, and the way to each role that counts against it. */
export function BreachNote({ breach: { constraint, form, max, paths } }: { breach: BreachTrace }) {
  return (
    <div className="flex items-start gap-2">
      <Ban size={14} className="mt-1.25 shrink-0 text-deny" aria-hidden />
      <div className="min-w-0 space-y-1 leading-6">
        <p>
          {form === "under" ? "Barred" : "Suspended"} by <ConstraintLink name={constraint} />, which {LIMITS[form](max)}
          :
        </p>
        <BreachPaths paths={paths} />
      </div>
    </div>
  );
}
