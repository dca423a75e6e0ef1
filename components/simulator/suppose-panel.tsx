"use client";

import { withQuery } from "@/lib/console/links";
import { NOTHING_SUPPOSED, supposedParams } from "@/lib/console/simulator/query";
import type { Simulation } from "@/lib/console/simulator/simulate";
import { callerMaySet } from "@/lib/rules/attributes";
import { TextLink } from "../names/names";
import { Checkbox } from "../ui/field";
import { SupposeFields, type Supposed } from "./suppose-fields";

interface Props {
  simulation: Simulation;
  suppose: Supposed;
  onSuppose(suppose: Supposed): void;
}

/** What no request can say: the stored facts and the roles. */
export function SupposePanel({
  simulation: { fields, zone, removable, real, trace, query },
  suppose,
  onSuppose,
}: Props) {
  const { reason } = real?.trace ?? trace;
  return (
    <div
      role="group"
      aria-label="What if"
      className="space-y-3 rounded-b-lg border-t border-dashed border-edge bg-canvas px-4 py-3"
    >
      <p className="flex flex-wrap items-center gap-x-3">
        <b className="font-semibold">What if this user were different?</b>
        <span className="min-w-48 flex-1 text-xs text-muted">
          Nothing is saved. For someone who does not exist yet, type a new id as the user.
        </span>
        {real && (
          <>
            <TextLink
              href={withQuery("/what-if", { user: query.user, ...supposedParams(suppose) })}
              className="text-xs"
            >
              See all that they would gain and lose
            </TextLink>
            <button type="button" className="link h-6 text-xs" onClick={() => onSuppose(NOTHING_SUPPOSED)}>
              Clear the changes
            </button>
          </>
        )}
      </p>
      {(reason === "unknown_user" || reason === "user_disabled" || suppose.exists) && (
        <Checkbox
          label="This user exists, and is enabled"
          checked={suppose.exists}
          onValue={(exists) => onSuppose({ ...suppose, exists })}
        />
      )}
      <SupposeFields
        fields={fields.filter(({ attribute }) => !callerMaySet(attribute)).toReversed()}
        {...{ removable, zone, suppose, onSuppose }}
      />
    </div>
  );
}
