"use client";

import { ArrowRight, Minus, Plus, Repeat2 } from "lucide-react";
import { useState } from "react";
import { EFFECTS, type Effect } from "@/lib/analysis/impact/impact";
import { capitalize } from "@/lib/base/text/phrases";
import type { ImpactReport, NamedRow } from "@/lib/console/impact-report";
import { mapPage, type TablePage } from "@/lib/console/paging";
import { DataTable } from "../table/data-table";
import { ExportMenu } from "../table/export-menu";
import { withChanges } from "../table/use-query";
import { Badge } from "../ui/badge";
import { Muted } from "../ui/card";
import { Notice } from "../ui/notice";
import { useFetched } from "../ui/use-fetched";

export const EFFECT_LOOKS = {
  gained: { tone: "allow", icon: Plus },
  lost: { tone: "deny", icon: Minus },
  changed: { tone: "object", icon: Repeat2 },
} as const satisfies Record<Effect, unknown>;

const COLUMNS = [
  { id: "user", label: "User" },
  { id: "effect", label: "Effect" },
  { id: "permission", label: "Permission" },
  { id: "conditions", label: "Conditions" },
];

function rowOf({ user, name, effect, type, operation, before, after }: NamedRow) {
  const readsTheSame = after?.startsWith(`${before} (`);
  const cells = {
    user: (
      <span className="font-medium" title={user}>
        {name}
      </span>
    ),
    effect: <Badge {...EFFECT_LOOKS[effect]}>{effect}</Badge>,
    permission: (
      <>
        {operation} <Muted>{type}</Muted>
      </>
    ),
    conditions: (
      <span className="text-xs">
        {!readsTheSame && <Muted>{before}</Muted>}{" "}
        {before && after && !readsTheSame && (
          <ArrowRight size={12} role="img" aria-label="becomes" className="inline" />
        )}{" "}
        {after}
      </span>
    ),
  };
  return { key: JSON.stringify([user, type, operation]), cells };
}

export function ImpactTable({ review: { id, firstPage } }: { review: ImpactReport }) {
  const [text, setText] = useState("");
  const {
    value = firstPage,
    problem,
    isPending,
  } = useFetched<TablePage<NamedRow>>(text ? `/api/console/impact?id=${id}&${text}` : undefined);
  if (problem) return <Notice kind="error">{problem.detail}</Notice>;
  return (
    <DataTable
      noun="changes"
      columns={COLUMNS}
      page={mapPage(value, rowOf)}
      filters={[{ name: "effect", label: "Effect", options: EFFECTS.map((effect) => [effect, capitalize(effect)]) }]}
      state={{ query: new URLSearchParams(text), update: (changes) => setText(withChanges(text, changes)), isPending }}
      actions={<ExportMenu report="impact" params={{ id }} />}
      empty={null}
    />
  );
}
