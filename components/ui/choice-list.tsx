"use client";

import { Command } from "cmdk";
import { Check, Search } from "lucide-react";
import { useEffect, useState } from "react";
import { matcherFor } from "@/lib/base/text/search";
import { withQuery } from "@/lib/console/links";
import type { Choice, Choices, ChoiceSource } from "@/lib/console/search";
import { fetchJson } from "./fetch-json";
import { useModel } from "./model-context";
import { LAYER_LOOKS } from "./tones";

export interface ChoiceListProps {
  /** What is being chosen, in the plural: "users". */
  noun: string;
  /** Searched on the server. */
  source?: ChoiceSource;
  /** Searched here, and listed first. */
  local?: readonly Choice[];
  /** Offers the search text itself, under this description. */
  asTyped?: string;
  selected?: readonly string[];
  onPick(choice: Choice): void;
}

interface Found extends Choices {
  key: string;
  error?: string;
}

function useSearch(source: ChoiceSource | undefined, text: string) {
  const [found, setFound] = useState<Found>();
  const [more, setMore] = useState({ key: "", offset: 0 });
  const { browsedView: view } = useModel();
  const key = source ? withQuery("/api/console/search", { ...source, q: text, view }) : "";
  const offset = more.key === key ? more.offset : 0;
  useEffect(() => {
    if (!key) return;
    let isCurrent = true;
    const timer = setTimeout(
      async () => {
        const outcome = await fetchJson<Choices>(`${key}&offset=${offset}`);
        if (!isCurrent) return;
        setFound((earlier) => {
          const kept = earlier?.key === key ? earlier.choices.slice(0, offset) : [];
          return outcome.ok
            ? { key, hasMore: outcome.value.hasMore, choices: [...kept, ...outcome.value.choices] }
            : { key, choices: kept, hasMore: false, error: outcome.problem.detail };
        });
      },
      text ? 100 : 0,
    );
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [key, offset, text]);
  // Results of an earlier search are not shown: Enter would pick one of them.
  const current = found?.key === key ? found : undefined;
  return {
    ...current,
    isLoading: key !== "" && !current,
    loadMore: () => setMore({ key, offset: current?.choices.length ?? 0 }),
  };
}

export function ChoiceList({ noun, source, local = [], asTyped, selected = [], onPick }: ChoiceListProps) {
  const [text, setText] = useState("");
  const [highlighted, setHighlighted] = useState("");
  const { choices: remote = [], hasMore, error, isLoading, loadMore } = useSearch(source, text);
  const matches = matcherFor(text);
  const choices = [
    ...local.filter(({ label, detail = "", synonyms = "" }) => matches(`${label} ${detail} ${synonyms}`)),
    ...remote,
  ];
  if (asTyped && text && !isLoading && !choices.some(({ value, label }) => value === text || label === text)) {
    choices.push({ value: text, label: text, detail: asTyped });
  }
  return (
    <Command
      label={`Search ${noun}`}
      shouldFilter={false}
      value={highlighted || "0"}
      onValueChange={setHighlighted}
      loop
    >
      <div className="flex items-center gap-2 border-b px-3">
        <Search size={14} className="shrink-0 text-muted" aria-hidden />
        <Command.Input
          autoFocus
          value={text}
          onValueChange={(next) => (setText(next), setHighlighted(""))}
          placeholder={`Search ${noun}…`}
          className="h-10 min-w-0 flex-1 bg-transparent outline-none"
        />
      </div>
      <Command.List label={noun} className="max-h-72 overflow-y-auto p-1" hidden={choices.length === 0}>
        {choices.map((choice, index) => {
          const Icon = choice.layer && LAYER_LOOKS[choice.layer].icon;
          return (
            <Command.Item key={index} value={String(index)} className="option" onSelect={() => onPick(choice)}>
              {Icon && <Icon size={14} data-tone={choice.layer} className="shrink-0 text-tone" aria-hidden />}
              <span className="truncate">{choice.label}</span>{" "}
              <span className="min-w-10 flex-1 truncate text-right text-xs text-muted">{choice.detail}</span>
              {selected.includes(choice.value) && <Check size={14} className="shrink-0" aria-hidden />}
            </Command.Item>
          );
        })}
        {hasMore && (
          <Command.Item value={String(choices.length)} className="option justify-center text-muted" onSelect={loadMore}>
            Show more
          </Command.Item>
        )}
      </Command.List>
      {(error || choices.length === 0) && (
        <p role="status" className={`px-3 py-5 text-center ${error ? "text-deny" : "text-muted"}`}>
          {error ??
            (isLoading
              ? "Searching…"
              : text
                ? `No ${noun} match.`
                : asTyped
                  ? "Type a value."
                  : `There are no ${noun}.`)}
        </p>
      )}
    </Command>
  );
}
