"use client";

import { useEffect, useMemo, useRef, useState, type PointerEvent, type ReactNode } from "react";
import type { Mining } from "@/lib/analysis/mining/mined-roles";
import { count } from "@/lib/base/text/phrases";
import { Card } from "../ui/card";
import { Checkbox } from "../ui/field";
import {
  CANVAS,
  colourOf,
  largestFirst,
  layoutByName,
  layoutByRole,
  LOST,
  paint,
  PLAIN,
  type Layout,
  type Patch,
} from "./paint";
import type { Choices } from "./use-choices";

const MOST_AT_A_GLANCE = 30;

export function Matrices({ mining, choices, picked }: { mining: Mining; choices: Choices; picked?: number }) {
  const { kept, loss, names } = choices;
  const [isMerged, setMerged] = useState(mining.proposals.length > MOST_AT_A_GLANCE);
  const byName = useMemo(() => layoutByName(mining), [mining]);
  const byRole = useMemo(() => layoutByRole(mining, isMerged), [mining, isMerged]);
  const before = useMemo(() => [...mining.proposals.keys()].map((index) => patchOf(mining, index, PLAIN)), [mining]);
  const after = useMemo(() => {
    const roles = largestFirst(mining).filter((index) => kept[index]);
    return [
      ...roles.map((index) => patchOf(mining, index, picked === undefined ? colourOf(index) : PLAIN)),
      ...(picked === undefined ? [] : [patchOf(mining, picked, colourOf(picked))]),
      ...loss.map(({ user, permissions }) => ({ users: [user], permissions, colour: LOST })),
    ];
  }, [mining, kept, loss, picked]);
  const size = `${count(byName.users.length, "user")} down, ${count(mining.permissions.length, "permission")} across`;
  const colours = picked === undefined ? "A colour for each role." : `${names[picked]} is in colour.`;
  return (
    <div className="grid gap-4 lg:grid-cols-2">
      <Matrix mining={mining} title="Before" hint={`${size}, in order of name.`} layout={byName} patches={before} />
      <Matrix
        mining={mining}
        title="After"
        hint={`Sorted into blocks. ${colours}${loss.length > 0 ? " Red is left out." : ""}${isMerged ? " A merged line has the name of its first." : ""}`}
        layout={byRole}
        patches={after}
        actions={<Checkbox label="Merge equal lines" checked={isMerged} onValue={setMerged} />}
      />
    </div>
  );
}

function patchOf({ proposals }: Mining, index: number, colour: string): Patch {
  const { holders, permissions } = proposals[index]!;
  return { users: holders, permissions, colour };
}

interface Props {
  mining: Mining;
  title: string;
  hint: string;
  layout: Layout;
  patches: Patch[];
  actions?: ReactNode;
}

/** More would not fit side by side. */
const MOST_LABELLED = 24;

/** Undefined where there are too many lines to name each. */
const labelsOf = (lines: number[], nameOf: (line: number) => string) =>
  lines.length > MOST_LABELLED ? undefined : lines.map(nameOf);

function Matrix({ mining, layout, patches, ...card }: Props) {
  const [pointedAt, setPointedAt] = useState<string>();
  const userAt = (line: number) => mining.users[line]!;
  const permissionAt = (line: number) => `${mining.permissions[line]!.operation} ${mining.permissions[line]!.type}`;
  const down = labelsOf(layout.users, userAt);
  const across = labelsOf(layout.permissions, permissionAt);
  function point({ currentTarget, clientX, clientY }: PointerEvent<HTMLCanvasElement>): void {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    const user = layout.users[Math.floor(((clientY - top) / height) * layout.users.length)];
    const permission = layout.permissions[Math.floor(((clientX - left) / width) * layout.permissions.length)];
    if (user !== undefined && permission !== undefined) setPointedAt(`${userAt(user)}: ${permissionAt(permission)}`);
  }
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => paint(canvas.current!.getContext("2d")!, layout, patches), [layout, patches]);
  return (
    <Card {...card}>
      <div className="grid grid-cols-[auto_minmax(0,1fr)] gap-1 text-2xs text-muted">
        <span />
        <div aria-hidden className="flex items-end justify-center">
          {across?.map((label, index) => (
            <span key={index} className="flex min-w-0 flex-1 justify-center">
              <span className="max-h-24 rotate-180 truncate leading-none [writing-mode:vertical-rl]">{label}</span>
            </span>
          )) ?? "Permissions, a column for each"}
        </div>
        <div aria-hidden className="flex max-w-24 flex-col justify-center text-right">
          {down?.map((label, index) => (
            <span key={index} className="flex-1 content-center truncate leading-none">
              {label}
            </span>
          )) ?? <span className="rotate-180 [writing-mode:vertical-rl]">Users, a row for each</span>}
        </div>
        <canvas
          ref={canvas}
          {...CANVAS}
          role="img"
          aria-label={`The access matrix ${card.title.toLowerCase()} mining`}
          className="size-full border bg-canvas"
          onPointerMove={point}
          onPointerLeave={() => setPointedAt(undefined)}
        />
        <p className="col-start-2 sm:truncate">
          {pointedAt ?? "A filled cell is a permission that a user has. Point at one to name it."}
        </p>
      </div>
    </Card>
  );
}
