"use client";

import { useState } from "react";
import { LISTS } from "@/lib/analysis/impact/access-change";
import { foldedInWords } from "@/lib/analysis/impact/headline";
import { count } from "@/lib/base/text/phrases";
import type { Grouping, ImpactGroup, ImpactPage } from "@/lib/console/impact-groups";
import type { ImpactReport } from "@/lib/console/impact-report";
import { DataTable } from "../table/data-table";
import { ExportMenu } from "../table/export-menu";
import { withChanges } from "../table/use-query";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { Segments } from "../ui/segments";
import { useFetched } from "../ui/use-fetched";
import { ChangeLine } from "./impact-line";
import { LIST_TITLES } from "./impact-totals";

const GROUPINGS: [Grouping, string][] = [
  ["person", "By person"],
  ["permission", "By permission"],
];

const columnsFor = (by: Grouping) => [
  { id: "group", label: by === "person" ? "Person" : "Permission" },
  { id: "changes", label: "Changes" },
];

function rowOf({ title, userId, users, lines }: ImpactGroup, index: number) {
  const subtitle = users === undefined ? userId : count(users, "user");
  const untold = lines.total - lines.first.length;
  const cells = {
    group: (
      <div className="sm:w-32 sm:py-1.5">
        <p className="font-medium">{title}</p>
        {subtitle !== title && <p className="text-xs text-muted">{subtitle}</p>}
      </div>
    ),
    changes: (
      <ul className="divide-y">
        {lines.first.map((line, place) => (
          <ChangeLine key={place} line={line} />
        ))}
        {untold > 0 && (
          <li className="py-1.5 text-xs text-muted">
            And {count(untold, "more change")}. Search for them, or export them all.
          </li>
        )}
      </ul>
    ),
  };
  return { key: String(index), label: title, cells };
}

export function ImpactTable({ review: { id, firstPage, headline } }: { review: ImpactReport }) {
  const [text, setText] = useState("");
  const url = text ? `/api/console/impact?id=${id}&${text}` : undefined;
  const { value: page = firstPage, problem, isPending } = useFetched<ImpactPage>(url);
  if (problem) return <Notice kind="error">{problem.detail}</Notice>;
  const query = new URLSearchParams(text);
  const update = (changes: Record<string, string | undefined>) => setText(withChanges(text, changes));
  const showsFolded = query.get("effect") === "folded";
  const options = LISTS.map((list) => [list, LIST_TITLES[list]] as const);
  return (
    <>
      {headline.folded.users > 0 && (
        <div className="flex flex-wrap items-center gap-x-3 gap-y-1.5 rounded-lg border px-3 py-2">
          <p className="min-w-0 flex-1 basis-64">
            {firstPage.unfiltered === 0 && "Nobody gains or loses access. "}
            {foldedInWords(headline.folded)}
          </p>
          <Button onClick={() => update({ effect: showsFolded ? undefined : "folded", page: undefined })}>
            {showsFolded ? "Hide them" : "Show them"}
          </Button>
        </div>
      )}
      {page.unfiltered > 0 && (
        <div className="[&_td]:align-top max-sm:[&_td]:pl-0! max-sm:[&_td]:before:hidden! [&_td:first-child]:sm:w-px">
          <DataTable
            noun="changes"
            columns={columnsFor(page.by)}
            page={{ ...page, items: page.items.map(rowOf) }}
            filters={showsFolded ? [] : [{ name: "effect", label: "Effect", options }]}
            state={{ query, update, isPending }}
            actions={
              <>
                <Segments
                  label="Group the changes"
                  value={page.by}
                  options={GROUPINGS}
                  onValue={(by) => update({ by, page: undefined })}
                />
                <ExportMenu report="impact" params={{ id }} />
              </>
            }
            empty={null}
          />
        </div>
      )}
    </>
  );
}
