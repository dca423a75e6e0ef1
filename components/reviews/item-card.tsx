"use client";

import clsx from "clsx";
import { Check, MessageSquare, TriangleAlert, X } from "lucide-react";
import { useState, type KeyboardEvent } from "react";
import { joinFew, someInWords } from "@/lib/base/text/phrases";
import { basisInWords, FEW_HOLDERS, grantInWords, lastUseInWords } from "@/lib/console/reviews";
import type { ItemView } from "@/lib/operations/schemas/reviews";
import { Button } from "../ui/button";
import { useModel } from "../ui/model-context";
import { FlagBadges } from "./badges";

export type Decision = "keep" | "revoke";

export interface Choice {
  decision: Decision | null;
  note: string;
}

interface Props {
  item: ItemView;
  title: string;
  choice: Choice;
  /** Otherwise its group's heading says what the role gives. */
  tellsOfRole: boolean;
  isUseLogged: boolean;
  onChoice(choice: Choice): void;
}

export function givesInWords({ description, permissions, inherits }: ItemView): string {
  const brings = inherits.length > 0 ? ` It brings ${joinFew(inherits, 6)} along.` : "";
  return `${description ? `${description} ` : ""}Gives: ${joinFew(permissions, 12) || "no permission"}.${brings}`;
}

function moveFocus(card: HTMLElement, step: number): void {
  const cards = [...document.querySelectorAll<HTMLElement>("[data-review-item]")];
  cards[cards.indexOf(card) + step]?.focus();
}

/** With nothing in focus, the down arrow starts at the first item that is undecided. */
export function focusFirstUndecided(event: globalThis.KeyboardEvent): void {
  const card = document.querySelector<HTMLElement>('[data-review-item="undecided"]');
  if (event.key !== "ArrowDown" || event.target !== document.body || !card) return;
  event.preventDefault();
  card.focus();
}

const BUTTONS = [
  { decision: "keep", text: "Keep", icon: Check, chosen: "border-allow! bg-allow/12! text-allow" },
  { decision: "revoke", text: "Revoke", icon: X, chosen: "border-deny! bg-deny/12! text-deny" },
] as const;

export function ItemCard({ item, title, choice, tellsOfRole, isUseLogged, onChoice }: Props) {
  const { zone } = useModel();
  const [note, setNote] = useState(choice.note);
  const [isNoting, setNoting] = useState(false);
  const { firstHolders = [], holderCount = 0 } = item;
  const decide = (decision: Decision) => onChoice({ decision, note });

  function onKey(event: KeyboardEvent<HTMLElement>): void {
    const card = event.currentTarget;
    if (event.target instanceof HTMLInputElement)
      return event.key === "Enter" || event.key === "Escape" ? card.focus() : undefined;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key.toLowerCase();
    if (key === "k" || key === "r") decide(key === "k" ? "keep" : "revoke");
    if (key === "n") setNoting(true);
    else if (["k", "r", "arrowdown", "arrowup"].includes(key)) moveFocus(card, key === "arrowup" ? -1 : 1);
    else return;
    event.preventDefault();
  }

  function leaveNote(): void {
    setNoting(false);
    if (choice.decision && note !== choice.note) decide(choice.decision);
  }

  return (
    <li
      data-review-item={choice.decision ?? "undecided"}
      tabIndex={0}
      aria-label={`${item.userName ?? item.basis}, ${item.role}`}
      onKeyDown={onKey}
      className="flex scroll-my-20 gap-x-4 gap-y-2 px-4 py-3 -outline-offset-2! max-sm:flex-col"
    >
      <div className="min-w-0 flex-1 space-y-1 wrap-anywhere">
        <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
          <span className="font-medium">{title}</span>
          <FlagBadges flags={item.flags} />
        </p>
        {tellsOfRole && <p>{givesInWords(item)}</p>}
        <p className="text-muted">
          {[
            basisInWords(item, zone),
            grantInWords(item, zone),
            lastUseInWords(item, zone, isUseLogged),
            ...item.flags.map(({ words }) => words),
          ]
            .filter(Boolean)
            .join(" ")}
        </p>
        {holderCount > FEW_HOLDERS && (
          <details>
            <summary>The other holders</summary>
            {someInWords({ first: firstHolders.slice(FEW_HOLDERS), total: holderCount - FEW_HOLDERS })}.
          </details>
        )}
        {item.ifRevoked && (
          <p className="flex gap-1.5">
            <TriangleAlert size={14} className="mt-0.75 shrink-0 text-object" aria-hidden />
            {item.ifRevoked}
          </p>
        )}
        {isNoting ? (
          <input
            autoFocus
            aria-label="Note"
            placeholder="Why?"
            maxLength={1000}
            className="control"
            value={note}
            onChange={(event) => setNote(event.target.value)}
            onBlur={leaveNote}
          />
        ) : (
          note && (
            <p>
              Note{!choice.decision && ", saved once you decide"}: {note}
            </p>
          )
        )}
      </div>
      <div className="flex shrink-0 gap-1.5 max-sm:*:h-10">
        {BUTTONS.map(({ decision, text, icon, chosen }) => (
          <Button
            key={decision}
            icon={icon}
            aria-pressed={choice.decision === decision}
            className={clsx("max-sm:flex-1", choice.decision === decision && chosen)}
            onClick={() => decide(decision)}
          >
            {text}
          </Button>
        ))}
        <Button look="quiet" icon={MessageSquare} label="Write a note" onClick={() => setNoting(true)} />
      </div>
    </li>
  );
}
