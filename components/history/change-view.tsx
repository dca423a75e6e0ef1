import { ArrowRight } from "lucide-react";
import type { Destination } from "@/lib/console/aftermath";
import { changeInWords, type AnyChange } from "@/lib/console/change-words";
import { TextLink } from "../names/names";
import { Muted } from "../ui/card";

export function ChangeTitle({ change, zone, href, fate }: { change: AnyChange; zone: string } & Destination) {
  const { verb, label } = changeInWords(change, zone);
  return (
    <>
      <Muted>{verb}</Muted> {href ? <TextLink href={href}>{label}</TextLink> : label}
      {fate && <Muted> ({fate})</Muted>}
    </>
  );
}

/** Each field that differs, before and after. */
export function ChangeFields({ change, zone }: { change: AnyChange; zone: string }) {
  const unset = <span className="text-muted italic">not set</span>;
  return (
    <ul className="space-y-0.5 text-xs wrap-anywhere">
      {changeInWords(change, zone).fields.map(({ name, before, after }) => (
        <li key={name}>
          <Muted>{name}:</Muted>{" "}
          {change.before &&
            (before === undefined ? unset : <del className="rounded bg-deny/10 px-1 no-underline">{before}</del>)}{" "}
          {change.before && change.after && <ArrowRight size={12} role="img" aria-label="became" className="inline" />}{" "}
          {change.after &&
            (after === undefined ? unset : <ins className="rounded bg-allow/10 px-1 no-underline">{after}</ins>)}
        </li>
      ))}
    </ul>
  );
}
