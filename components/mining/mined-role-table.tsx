"use client";

import type { MinedRole, Mining } from "@/lib/analysis/mining/mined-roles";
import { permissionsInWords, usersInWords } from "@/lib/analysis/mining/words";
import { count, formatNumber, joinFew } from "@/lib/base/text/phrases";
import { mapPage, pageOf } from "@/lib/console/paging";
import { LIMITS } from "@/lib/policy/limits";
import { DataTable } from "../table/data-table";
import type { QueryState } from "../table/use-query";
import { Badge } from "../ui/badge";
import { Code, Facts, Muted } from "../ui/card";
import { colourOf } from "./paint";
import type { Choices } from "./use-choices";

const COLUMNS = [
  { id: "name", label: "Keep and name" },
  { id: "given", label: "Given by" },
  { id: "inherits", label: "Inherits" },
  { id: "users", label: "Users", sortable: true, alignRight: true },
  { id: "permissions", label: "Permissions", sortable: true, alignRight: true },
];

export function MinedRoleTable({ mining, choices, state }: { mining: Mining; choices: Choices; state: QueryState }) {
  const { proposals } = mining;
  const found = pageOf([...proposals.entries()], state.query, {
    // The proposed name stays searchable, so that a row does not vanish while it is being renamed.
    text: ([index, { name, rule = "", holders, permissions }]) =>
      [
        name,
        choices.names[index],
        rule,
        usersInWords(mining, holders, Infinity),
        permissionsInWords(mining, permissions, Infinity),
      ].join(" "),
    sorts: { users: ([, { holders }]) => holders.length, permissions: ([, { permissions }]) => permissions.length },
  });
  const page = mapPage(found, ([index, proposal]) => {
    const place = choices.placed.get(index);
    const juniors = place?.inherits.map((junior) => choices.names[junior.index]!) ?? [];
    return {
      key: String(index),
      label: proposal.name,
      cells: {
        name: <NameCell index={index} proposed={proposal.name} choices={choices} />,
        given: place ? <GivenBy proposal={proposal} members={place.members.length} /> : <Muted>Dropped</Muted>,
        inherits: joinFew(juniors, 2),
        users: formatNumber(proposal.holders.length),
        permissions: formatNumber(proposal.permissions.length),
      },
      detail: state.query.get("open") === String(index) && (
        <Facts
          rows={[
            ["Held by", usersInWords(mining, proposal.holders)],
            ["Lists", permissionsInWords(mining, place?.lists ?? proposal.permissions) || "Nothing of its own"],
            juniors.length > 0 && ["Inherits", juniors.join(", ")],
          ]}
        />
      ),
    };
  });
  return <DataTable noun="proposals" columns={COLUMNS} page={page} state={state} isExpandable empty={null} />;
}

function NameCell({ index, proposed, choices }: { index: number; proposed: string; choices: Choices }) {
  const fault = choices.faults[index];
  return (
    <>
      <div className="flex min-w-56 items-center gap-2.5">
        <input
          type="checkbox"
          aria-label={`Keep ${proposed}`}
          className="size-4 shrink-0"
          checked={choices.kept[index]}
          onChange={(event) => choices.keep(index, event.target.checked)}
        />
        <span className="size-3 shrink-0 rounded-sm" style={{ background: colourOf(index) }} />
        <input
          aria-label={`Name of ${proposed}`}
          aria-invalid={fault ? true : undefined}
          className="control"
          autoComplete="off"
          maxLength={LIMITS.nameLength}
          disabled={!choices.kept[index]}
          value={choices.typed[index]}
          onChange={(event) => choices.rename(index, event.target.value)}
        />
      </div>
      {fault && (
        <p role="alert" className="mt-1 pl-12 text-xs text-deny">
          {fault}
        </p>
      )}
    </>
  );
}

function GivenBy({ proposal: { rule, everyone, nearMiss }, members }: { proposal: MinedRole; members: number }) {
  if (everyone) return "Everyone";
  return (
    <div className="flex flex-wrap items-center gap-x-2">
      {rule && <Code>{rule}</Code>}
      {(members > 0 || !rule) && <span>{`${rule ? "and a" : "A"} list of ${count(members, "member")}`}</span>}
      {nearMiss && <Badge tone="object">near miss</Badge>}
    </div>
  );
}
