"use client";

import { isTextType, valueOfText } from "@/lib/console/simulator/query";
import type { Attribute } from "@/lib/rules/attributes";
import { Select, type ControlProps } from "./field";
import { InstantInput } from "./instant-input";
import { LazyInput } from "./lazy-input";
import { MultiPicker } from "./picker";
import { useSuggestions } from "./use-suggestions";

interface Props {
  control: ControlProps;
  attribute: Pick<Attribute, "type" | "values"> & Partial<Pick<Attribute, "scope" | "name">>;
  /** Text as it is, any other type as JSON, and undefined for no value. */
  text: string | undefined;
  onText(text: string | undefined): void;
  /** What having no value means here. */
  unset: string;
  zone: string;
  isLazy?: boolean;
}

export const textOfValue = (type: Attribute["type"], value: unknown) =>
  isTextType(type) ? String(value) : JSON.stringify(value);

/** The control that suits an attribute's type. */
export function AttributeInput({ control, attribute, text, onText, unset, zone, isLazy }: Props) {
  const { type, values, scope, name } = attribute;
  const isStored = scope === "user" || scope === "object";
  const source = isStored && !values ? ({ kind: "storedValue", within: `${scope}.${name}` } as const) : undefined;
  const suggestions = useSuggestions(type === "string" ? source : undefined);
  if (type === "list") {
    const parsed = text === undefined ? [] : valueOfText(type, text);
    const items = (Array.isArray(parsed) ? parsed : [parsed]).map(String);
    // The last removal leaves an empty list, which is not the same as no list.
    return (
      <div className="flex items-start gap-1">
        <MultiPicker
          control={control}
          noun="values"
          local={values?.map((value) => ({ value: String(value), label: String(value) }))}
          source={source}
          asTyped={values ? undefined : "add"}
          values={items}
          onValues={(next) => onText(JSON.stringify(next))}
          placeholder={text === undefined ? unset : "Empty list"}
        />
        {text !== undefined && items.length === 0 && (
          <button type="button" className="link h-8 px-1 text-xs" onClick={() => onText(undefined)}>
            Unset
          </button>
        )}
      </div>
    );
  }
  const closed =
    values?.map((value) => textOfValue(type, value)) ?? (type === "boolean" ? ["true", "false"] : undefined);
  if (closed) {
    const offered = text === undefined || closed.includes(text) ? closed : [...closed, text];
    // Options go by position, since empty text may be one of the values.
    const options = [["", unset], ...offered.map((value, index) => [String(index), value] as const)] as const;
    return (
      <Select
        {...control}
        className={text === undefined ? "text-muted!" : ""}
        value={text === undefined ? "" : String(offered.indexOf(text))}
        options={options}
        onValue={(index) => onText(index === "" ? undefined : offered[Number(index)])}
      />
    );
  }
  if (type === "timestamp")
    return <InstantInput control={control} value={text} zone={zone} onValue={onText} isLazy={isLazy} />;
  const input = {
    ...control,
    ...suggestions.input,
    value: text ?? "",
    placeholder: unset,
    inputMode: isTextType(type) ? undefined : ("decimal" as const),
  };
  const report = (next: string) => onText(next === "" ? undefined : next);
  return (
    <>
      {isLazy ? (
        <LazyInput {...input} onValue={report} />
      ) : (
        <input className="control" autoComplete="off" {...input} onChange={(event) => report(event.target.value)} />
      )}
      {suggestions.list}
    </>
  );
}
