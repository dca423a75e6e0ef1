"use client";

import { useMemo, useState } from "react";
import { arrangeInSteps, lossOf } from "@/lib/analysis/mining/arrange";
import type { Mining } from "@/lib/analysis/mining/mined-roles";
import { rewriteFor } from "@/lib/analysis/mining/rewrite";
import { groupBy } from "@/lib/base/collections";
import { nfc } from "@/lib/base/text/unicode";
import { finish } from "@/lib/base/work";

/** Which proposals are kept, under which names, and what follows from that. Proposals go by their place in the list. */
export function useChoices(mining: Mining) {
  const { proposals, permissions, untouched } = mining;
  const [typed, setTyped] = useState(() => proposals.map(({ name }) => name));
  const [kept, setKept] = useState(() => proposals.map(() => true));
  const { placed, loss } = useMemo(() => {
    const chosen = proposals.map((proposal, index) => ({ ...proposal, index })).filter(({ index }) => kept[index]);
    return {
      placed: new Map(finish(arrangeInSteps(chosen, permissions.length)).map((place) => [place.role.index, place])),
      loss: lossOf(mining, (index) => kept[index]!),
    };
  }, [mining, proposals, permissions, kept]);

  const names = typed.map((name, index) => (name === proposals[index]!.name ? name : nfc(name.trim())));
  const uses = groupBy([...untouched.map(({ name }) => name), ...names.filter((_, index) => kept[index])], String);
  const faults = names.map((name, index) => {
    if (!kept[index]) return undefined;
    return name === "" ? "Give it a name." : uses.get(name)!.length > 1 ? "Another role has this name." : undefined;
  });
  const named = <Role extends { index: number }>(role: Role) => ({ ...role, name: names[role.index]! });
  return {
    typed,
    names,
    kept,
    faults,
    placed,
    loss,
    hasEdits: kept.includes(false) || names.some((name, index) => name !== proposals[index]!.name),
    rename: (index: number, name: string) => setTyped(typed.with(index, name)),
    keep: (index: number, isKept: boolean) => setKept(kept.with(index, isKept)),
    rewrite: () =>
      rewriteFor(
        mining,
        Array.from(placed.values(), (place) => ({
          ...place,
          role: named(place.role),
          inherits: place.inherits.map(named),
        })),
      ),
  };
}

export type Choices = ReturnType<typeof useChoices>;
