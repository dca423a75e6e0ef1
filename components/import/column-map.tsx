"use client";

import { useState } from "react";
import { capitalize, count } from "@/lib/base/text/phrases";
import type { TableKind } from "@/lib/formats/kinds";
import { FIELD_IN_WORDS, fieldsOf, IGNORE, isStatusField, SHAPES, type Column } from "@/lib/formats/table/layout";
import { ATTRIBUTE_TYPES } from "@/lib/rules/attributes";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Select } from "../ui/field";
import { LazyInput } from "../ui/lazy-input";
import type { ImportState } from "./use-import";

const FIRST_SHOWN = 25;
const TYPES = ATTRIBUTE_TYPES.map((type) => [type, type] as const);
const REST = { attributes: "Attribute", grid: "Part of the matrix", none: "Choose…" };
const UNPLACED = "?";
const GRID = "grid grid-cols-2 items-center gap-x-3 gap-y-1.5 px-3 md:grid-cols-[minmax(0,1fr)_12rem_10rem_9rem]";

export function ColumnMap({ kind, columns, state }: { kind: TableKind; columns: Column[]; state: ImportState }) {
  const [showsAll, setShowsAll] = useState(false);
  const { options } = state.choices;
  const { rest = "none" } = SHAPES[kind];
  const fields: string[] = fieldsOf(kind);
  const meanings: [string, string][] = [
    ...fieldsOf(kind).map((field): [string, string] => [field, capitalize(FIELD_IN_WORDS[field])]),
    ["", REST[rest]],
    [IGNORE, "Leave out"],
  ];

  function map(column: Column, target: string) {
    const key = `${column.index + 1}`;
    // A field moves from the column that had it.
    const others = Object.entries(options.columns ?? {}).filter(
      ([at, held]) => at !== key && !(held === target && fields.includes(held) && !isStatusField(held)),
    );
    const types = Object.entries(options.types ?? {}).filter(([name]) => name !== column.attribute);
    state.setOptions({
      columns: Object.fromEntries(target || rest !== "none" ? [...others, [key, target]] : others),
      types: Object.fromEntries(types),
    });
  }

  return (
    <div className="rounded-lg border">
      <div aria-hidden className={`${GRID} caption border-b py-2 max-md:hidden`}>
        <span>Column</span>
        <span>Holds</span>
        {rest === "attributes" && (
          <>
            <span>Attribute name</span>
            <span>Type</span>
          </>
        )}
      </div>
      <ul aria-label="Columns" className="divide-y">
        {(showsAll ? columns : columns.slice(0, FIRST_SHOWN)).map((column) => {
          const { index, header, samples, field, attribute, type, isDeclared, isInQuestion } = column;
          const isUnplaced = rest === "grid" && isInQuestion && !field;
          const title = header || `Column ${index + 1}`;
          return (
            <li key={index} className={`${GRID} py-2`}>
              <div className="min-w-0">
                <p className="flex items-center gap-2">
                  <span className="truncate font-medium">{title}</span>
                  {isInQuestion && <Badge tone="deny">unclear</Badge>}
                </p>
                <p className="truncate text-xs text-muted">{samples.join(" · ") || "Empty"}</p>
              </div>
              <Select
                aria-label={`What ${title} holds`}
                value={isUnplaced ? UNPLACED : (field ?? "")}
                options={isUnplaced ? [[UNPLACED, REST.none], ...meanings] : meanings}
                onValue={(target) => map(column, target)}
              />
              {field && attribute && <p className="text-xs wrap-anywhere text-muted">Also kept as {attribute}</p>}
              {!field && attribute !== undefined && (
                <LazyInput
                  aria-label={`Attribute name for ${title}`}
                  placeholder="Give it a name"
                  value={attribute}
                  onValue={(name) => map(column, name.trim())}
                />
              )}
              {type && isDeclared && (
                <p className="flex items-center gap-2">
                  {type} <Badge>existing</Badge>
                </p>
              )}
              {type && !isDeclared && (
                <Select
                  aria-label={`Type of ${title}`}
                  value={type}
                  options={TYPES}
                  onValue={(chosen) => state.setOptions({ types: { ...options.types, [attribute!]: chosen } })}
                />
              )}
            </li>
          );
        })}
      </ul>
      {!showsAll && columns.length > FIRST_SHOWN && (
        <Button look="quiet" className="m-1.5" onClick={() => setShowsAll(true)}>
          Show all {count(columns.length, "column")}
        </Button>
      )}
    </div>
  );
}
