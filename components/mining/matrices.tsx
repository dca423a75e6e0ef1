"use client";

import { useEffect, useMemo, useRef, useState, type ReactNode } from "react";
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
      <Matrix title="Before" hint={`${size}, in order of name.`} layout={byName} patches={before} />
      <Matrix
        title="After"
        hint={`Sorted into blocks. ${colours}${loss.length > 0 ? " Red is left out." : ""}`}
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
  title: string;
  hint: string;
  layout: Layout;
  patches: Patch[];
  actions?: ReactNode;
}

function Matrix({ layout, patches, ...card }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => paint(canvas.current!.getContext("2d")!, layout, patches), [layout, patches]);
  return (
    <Card {...card}>
      <canvas
        ref={canvas}
        {...CANVAS}
        role="img"
        aria-label={`The access matrix ${card.title.toLowerCase()} mining`}
        className="w-full border bg-canvas"
      />
    </Card>
  );
}
