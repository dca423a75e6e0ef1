"use client";

import clsx from "clsx";
import { capitalize, count } from "@/lib/base/text/phrases";
import type { Inspection } from "@/lib/formats/inspect";
import { isTableKind, type ImportKind, type Mode, type TableKind } from "@/lib/formats/kinds";
import { Checkbox } from "../ui/field";

const REPLACE: Record<TableKind, string> = {
  users: "Replace the users: delete those missing from the list",
  objects: "Replace the objects of these types",
  assignments: "Replace the members of these roles",
  grants: "Replace the permissions of these roles",
  matrix: "Replace the permissions of these roles",
  pairs: "Replace the direct permissions of these users",
};

const labelsFor = (kind: ImportKind): Record<Mode, string> => ({
  merge: "Merge: add and update",
  disable: "Merge, and disable users missing from the list",
  keepPeople: "Replace the model, and keep the people and the directory's groups",
  replace: isTableKind(kind) ? REPLACE[kind] : "Replace the whole policy",
});

interface Props {
  kind: ImportKind;
  forecasts: Inspection["forecasts"];
  mode: Mode;
  onMode(mode: Mode): void;
}

export function ModeChoice({ kind, forecasts, mode, onMode }: Props) {
  return (
    <div role="radiogroup" aria-label="How to import" className="divide-y rounded-lg border">
      {(Object.entries(labelsFor(kind)) as [Mode, string][]).map(([option, label]) => {
        const forecast = forecasts[option];
        if (!forecast) return null;
        const { tallies, losses, enables, problems } = forecast;
        const hint = (
          <>
            {losses.map((loss) => (
              <b key={loss} className="font-medium text-deny">
                {loss}.{" "}
              </b>
            ))}
            {enables > 0 && <b className="font-medium text-ink">Enables {count(enables, "disabled user")}. </b>}
            {problems.length > 0
              ? "This cannot be done with this file."
              : capitalize(tallies.join(" · ")) || "Nothing would change."}
          </>
        );
        return (
          <div key={option} className={clsx("px-3 py-2.5", option === mode && "bg-sunken/50")}>
            <Checkbox
              type="radio"
              name="mode"
              label={label}
              hint={hint}
              checked={option === mode}
              onValue={() => onMode(option)}
            />
          </div>
        );
      })}
    </div>
  );
}
