"use client";

import { own } from "@/lib/base/json";
import { valueOfText } from "@/lib/console/simulator/query";
import type { AttributeValues } from "@/lib/policy/model";
import type { Attribute } from "@/lib/rules/attributes";
import { OVERWRITTEN } from "../directory/marks";
import { AttributeInput, textOfValue } from "../ui/attribute-input";
import { Field } from "../ui/field";
import { useModel } from "../ui/model-context";

export type ValueTexts = Record<string, string | undefined>;

export function textsOf(attributes: Attribute[], values: AttributeValues = {}): ValueTexts {
  return Object.fromEntries(
    attributes
      .filter(({ name }) => Object.hasOwn(values, name))
      .map(({ name, type }) => [name, textOfValue(type, values[name])]),
  );
}

export function valuesOf(attributes: Attribute[], texts: ValueTexts): Record<string, unknown> {
  return Object.fromEntries(
    attributes
      .filter(({ name }) => own(texts, name) !== undefined)
      .map(({ name, type }) => [name, valueOfText(type, texts[name]!)]),
  );
}

/** A typed field for each attribute of a user or an object. */
export function ValueFields({
  attributes,
  managed = [],
  texts,
  errorAt,
  onTexts,
}: {
  attributes: Attribute[];
  /** The names of those that the directory fills. */
  managed?: string[];
  texts: ValueTexts;
  errorAt(path: string): string | undefined;
  onTexts(texts: ValueTexts): void;
}) {
  const { zone } = useModel();
  return (
    <div className="grid gap-3 border-t pt-4 empty:hidden sm:grid-cols-2">
      {attributes.map((attribute) => (
        <Field
          key={attribute.name}
          label={attribute.name}
          hint={managed.includes(attribute.name) ? OVERWRITTEN : attribute.description}
          error={errorAt(`attributes.${attribute.name}`)}
          className={attribute.type === "list" ? "col-span-full" : ""}
        >
          {(control) => (
            <AttributeInput
              control={control}
              attribute={attribute}
              zone={zone}
              unset="Not set"
              text={own(texts, attribute.name)}
              onText={(text) => onTexts({ ...texts, [attribute.name]: text })}
            />
          )}
        </Field>
      ))}
    </div>
  );
}
