"use client";

import { NOTHING_SUPPOSED, roleOfParam, withAttribute, type SimulatorQuery } from "@/lib/console/simulator/query";
import type { Simulation } from "@/lib/console/simulator/simulate";
import { callerMaySet } from "@/lib/rules/attributes";
import { valueInWords } from "../names/names";
import { AttributeInput } from "../ui/attribute-input";
import { Checkbox, Field } from "../ui/field";
import { MultiPicker } from "../ui/picker";

const describe = (param: string) => ({ label: roleOfParam(param).name, tone: roleOfParam(param).layer });

/** What no request can say: the stored facts and the roles. Nothing here is stored. */
export function SupposeFields({
  simulation,
  suppose,
  onSuppose,
}: {
  simulation: Simulation;
  suppose: SimulatorQuery["suppose"];
  onSuppose(suppose: SimulatorQuery["suppose"]): void;
}) {
  const { fields, zone, removable, real, trace } = simulation;
  const set = (changes: Partial<typeof suppose>) => onSuppose({ ...suppose, ...changes });
  const { reason } = real?.trace ?? trace;
  return (
    <div
      role="group"
      aria-label="Suppose"
      className="space-y-3 rounded-b-lg border-t border-dashed border-edge bg-canvas px-4 py-3"
    >
      <p className="flex flex-wrap items-center gap-x-2">
        <b className="font-semibold">Suppose that</b>{" "}
        <span className="flex-1 text-xs text-muted">
          Nothing is stored. For someone who does not exist yet, type a new id as the user.
        </span>
        {real && (
          <button type="button" className="link h-6 text-xs" onClick={() => onSuppose(NOTHING_SUPPOSED)}>
            Suppose nothing
          </button>
        )}
      </p>
      {(reason === "unknown_user" || reason === "user_disabled" || suppose.exists) && (
        <Checkbox
          label="This user exists, and is enabled"
          checked={suppose.exists}
          onValue={(exists) => set({ exists })}
        />
      )}
      <div className="grid grid-cols-2 gap-3 sm:grid-cols-[repeat(auto-fill,minmax(10rem,1fr))]">
        <Field label="They also had">
          {(control) => (
            <MultiPicker
              control={control}
              noun="roles"
              source={{ kind: "anyRole" }}
              describe={describe}
              placeholder="No more roles"
              values={suppose.added}
              onValues={(added) => set({ added })}
            />
          )}
        </Field>
        <Field label="They did not have">
          {(control) => (
            <MultiPicker
              control={control}
              noun="roles"
              local={removable.map((value) => ({
                value,
                label: roleOfParam(value).name,
                layer: roleOfParam(value).layer,
              }))}
              describe={describe}
              placeholder="No fewer roles"
              values={suppose.removed}
              onValues={(removed) => set({ removed })}
            />
          )}
        </Field>
        {fields
          .filter(({ attribute }) => !callerMaySet(attribute))
          .toReversed()
          .map(({ attribute, stored }) => {
            const key = `${attribute.scope}.${attribute.name}`;
            return (
              <Field key={key} label={`${key} were`}>
                {(control) => (
                  <AttributeInput
                    control={control}
                    attribute={attribute}
                    zone={zone}
                    isLazy
                    text={suppose.attributes[key]}
                    unset={stored === undefined ? "Not set" : `Stored: ${valueInWords(stored)}`}
                    onText={(text) => set({ attributes: withAttribute(suppose.attributes, key, text) })}
                  />
                )}
              </Field>
            );
          })}
      </div>
    </div>
  );
}
