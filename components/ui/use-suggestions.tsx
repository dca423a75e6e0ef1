"use client";

import { useId, useState } from "react";
import { withQuery } from "@/lib/console/links";
import type { Choices, ChoiceSource } from "@/lib/console/search";
import { fetchJson } from "./fetch-json";
import { useModel } from "./model-context";

/** Offers a text field the values that are stored already. They are fetched when it first gets the focus. */
export function useSuggestions(source: ChoiceSource | undefined) {
  const id = useId();
  const { browsedView: view } = useModel();
  const [values, setValues] = useState<string[]>();
  async function load(): Promise<void> {
    const outcome = await fetchJson<Choices>(withQuery("/api/console/search", { ...source, view }));
    if (outcome.ok) setValues(outcome.value.choices.map(({ value }) => value));
  }
  if (!source) return {};
  return {
    input: { list: id, onFocus: values ? undefined : load },
    list: (
      <datalist id={id}>
        {values?.map((value) => (
          <option key={value} value={value} />
        ))}
      </datalist>
    ),
  };
}
