"use client";

import { capitalize, count } from "@/lib/base/text/phrases";
import { nfc } from "@/lib/base/text/unicode";
import type { FilterView } from "@/lib/console/simulator/filter";
import type { Reason } from "@/lib/policy/model";
import { formatTime } from "@/lib/policy/time-words";
import { RoleLink } from "../names/names";
import { Card, Code } from "../ui/card";
import { Notice } from "../ui/notice";
import { Snippet } from "../ui/snippet";

type Planned = NonNullable<FilterView["planned"]>;

const WHY_NONE: Record<Reason, string> = {
  unknown_user: "there is no such user",
  user_disabled: "the user is disabled",
  no_session: "the request has no valid session",
  unknown_permission: "there is no such permission",
  bad_attribute: "an attribute of the request has a value that is not allowed",
  no_static_role: "no active static role grants the permission",
  no_dynamic_role: "no dynamic role holds for this request",
  no_object_role: "none of the user's object roles can hold for any object",
};

function summaryOf({ kind, reason, alternatives }: Planned): string {
  if (kind === "all") return "Every row passes.";
  if (kind === "none") return `No row passes${reason ? `, because ${WHY_NONE[reason]}` : ""}.`;
  return alternatives.length > 1
    ? "A row passes if it meets all the conditions of any one of these object roles."
    : "A row passes if it meets all the conditions of this object role.";
}

function validityOf({ validUntil }: Planned, zone: string): string {
  if (validUntil === undefined) return "The filter stays the same until the policy changes.";
  if (validUntil === "moment") return "A rule reads the exact time, so ask for a new filter with each query.";
  return `The filter stays the same at least until ${formatTime(validUntil, zone)}, unless the policy changes first.`;
}

function InWords({ planned, type, zone }: { planned: Planned; type: string; zone: string }) {
  const { kind, alternatives, hasStoredObjects } = planned;
  return (
    <Card
      title="Which rows a list would show"
      hint={`The same request, about every ${type} in your application's table.`}
    >
      <div className="space-y-3 wrap-anywhere">
        <p className="font-medium">{summaryOf(planned)}</p>
        {alternatives.map(({ role, requirements }) => (
          <div key={role} className="space-y-1.5">
            <RoleLink layer="object" name={role} />
            <ul className="list-disc space-y-2 pl-5">
              {requirements.map((ways, index) => (
                <li key={index}>
                  {ways.map((words, place) => (
                    <p key={place}>{place === 0 ? capitalize(words) : `Or ${words}`}.</p>
                  ))}
                </li>
              ))}
            </ul>
          </div>
        ))}
        <div className="space-y-1 border-t pt-3 text-xs text-muted">
          {kind === "some" && <p>A NULL column meets no condition but “is not set”, not even a negative one.</p>}
          {kind === "some" && hasStoredObjects && (
            <p>Stored objects are listed by id where a stored value stands in for one that the row lacks.</p>
          )}
          <p>{validityOf(planned, zone)}</p>
        </div>
      </div>
    </Card>
  );
}

const LONGEST_VALUE = 400;

/** Spellings of one text look alike, so they are counted and not repeated. */
function Parameter({ value }: { value: unknown }) {
  const items: unknown[] = Array.isArray(value) ? value : [];
  const distinct = [...new Set(items.map((item) => (typeof item === "string" ? nfc(item) : item)))];
  const json = JSON.stringify(Array.isArray(value) ? distinct : value);
  const others = items.length - distinct.length;
  return (
    <>
      <Code>{json.length > LONGEST_VALUE ? `${json.slice(0, LONGEST_VALUE)}…` : json}</Code>
      {others > 0 && <span className="text-xs text-muted"> and {count(others, "other Unicode spelling")}</span>}
    </>
  );
}

function AsSql({ text, values }: NonNullable<FilterView["sql"]>) {
  return (
    <Card title="As SQL" hint="What toSql gives for PostgreSQL, with columns named after the attributes.">
      <div className="space-y-3">
        <Snippet label="the SQL" text={text} />
        {values.length > 0 && (
          <dl className="grid grid-cols-[max-content_minmax(0,1fr)] gap-x-4 gap-y-1 pl-3">
            {values.map((value, index) => (
              <div key={index} className="contents">
                <dt className="text-muted">
                  <Code>${index + 1}</Code>
                </dt>
                <dd>
                  <Parameter value={value} />
                </dd>
              </div>
            ))}
          </dl>
        )}
      </div>
    </Card>
  );
}

export function FilterPanel({ filter, type, zone }: { filter: FilterView; type: string; zone: string }) {
  const { planned, sql, problem } = filter;
  return (
    <div className="grid items-start gap-3 lg:grid-cols-2">
      {planned && <InWords planned={planned} type={type} zone={zone} />}
      {sql && <AsSql {...sql} />}
      {problem && (
        <Notice kind="warning" title="This request has no exact SQL filter">
          {problem}
        </Notice>
      )}
    </div>
  );
}
