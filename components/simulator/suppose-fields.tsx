"use client";

import type { ReactNode } from "react";
import { roleOfParam, withAttribute, type SimulatorQuery } from "@/lib/console/simulator/query";
import type { AttributeField } from "@/lib/console/simulator/simulate";
import { valueInWords } from "../names/names";
import { AnyRolePicker, describeRole } from "../roles/any-role-picker";
import { AttributeInput } from "../ui/attribute-input";
import { Field } from "../ui/field";
import { MultiPicker } from "../ui/picker";

export type Supposed = SimulatorQuery["suppose"];

interface Props {
  fields: AttributeField[];
  /** The roles that the user really has. */
  removable: string[];
  zone: string;
  suppose: Supposed;
  onSuppose(suppose: Supposed): void;
  /** Fields that come first. */
  children?: ReactNode;
}

/** Other roles and other stored values than the real ones. Nothing here is stored. */
export function SupposeFields({ fields, removable, zone, suppose, onSuppose, children }: Props) {
  const set = (changes: Partial<Supposed>) => onSuppose({ ...suppose, ...changes });
  return (
    <div className="grid grid-cols-2 gap-3 sm:grid-cols-[repeat(auto-fill,minmax(11rem,1fr))]">
      {children}
      <Field label="Add roles">
        {(control) => (
          <AnyRolePicker
            control={control}
            placeholder="None"
            values={suppose.added}
            onValues={(added) => set({ added })}
          />
        )}
      </Field>
      <Field label="Take roles away">
        {(control) => (
          <MultiPicker
            control={control}
            noun="roles"
            local={removable.map((value) => ({
              value,
              label: roleOfParam(value).name,
              layer: roleOfParam(value).layer,
            }))}
            describe={describeRole}
            placeholder="None"
            values={suppose.removed}
            onValues={(removed) => set({ removed })}
          />
        )}
      </Field>
      {fields.map(({ attribute, stored }) => {
        const key = `${attribute.scope}.${attribute.name}`;
        return (
          <Field key={key} label={`Change ${attribute.scope === "user" ? attribute.name : key} to`}>
            {(control) => (
              <AttributeInput
                control={control}
                attribute={attribute}
                zone={zone}
                isLazy
                text={suppose.attributes[key]}
                unset={stored === undefined ? "Currently not set" : `Currently ${valueInWords(stored)}`}
                onText={(text) => set({ attributes: withAttribute(suppose.attributes, key, text) })}
              />
            )}
          </Field>
        );
      })}
    </div>
  );
}
