import clsx from "clsx";
import { ChevronRight } from "lucide-react";
import Link from "next/link";
import { Fragment, type ReactNode } from "react";
import { formatNumber } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import type { Layer } from "@/lib/rules/attributes";
import { BADGE } from "../ui/badge";
import { LAYER_LOOKS } from "../ui/tones";

export function TextLink({ href, className, children }: { href: string; className?: string; children: ReactNode }) {
  return (
    <Link href={href} prefetch={false} className={clsx("link wrap-anywhere", className)}>
      {children}
    </Link>
  );
}

export function UserLink({ id, name }: { id: string; name?: string }) {
  return (
    <TextLink href={links.user(id)} className="font-medium">
      {name ?? id}
    </TextLink>
  );
}

export function ConstraintLink({ name }: { name: string }) {
  return (
    <TextLink href={links.constraint(name)} className="font-medium">
      {name}
    </TextLink>
  );
}

export function RoleLink({ layer, name, isSuspended }: { layer: Layer; name: string; isSuspended?: boolean }) {
  const Icon = LAYER_LOOKS[layer].icon;
  return (
    <Link
      href={links.role(layer, name)}
      prefetch={false}
      data-tone={isSuspended ? "deny" : layer}
      title={name}
      className={clsx(BADGE, "min-h-6 hover:bg-tone/20")}
    >
      <Icon size={12} className="shrink-0" aria-hidden />
      <span className={clsx("truncate", isSuspended && "line-through")}>{name}</span>
      {isSuspended && <span className="sr-only">(suspended)</span>}
    </Link>
  );
}

export function RoleLinks({
  layer,
  names,
  suspended = [],
  most = Infinity,
}: {
  layer: Layer;
  names: readonly string[];
  suspended?: readonly string[];
  most?: number;
}) {
  const all = [...suspended, ...names];
  return (
    <span className="inline-flex max-w-full flex-wrap items-center gap-1 align-middle">
      {all.slice(0, most).map((name) => (
        <RoleLink key={name} layer={layer} name={name} isSuspended={suspended.includes(name)} />
      ))}
      {all.length > most && <span className="text-xs text-muted">and {formatNumber(all.length - most)} more</span>}
    </span>
  );
}

const LONGEST_PATH = 6;

/** From a senior role down to a junior. */
export function RolePath({ layer, path }: { layer: Layer; path: readonly string[] }) {
  const hidden = path.length - LONGEST_PATH + 1;
  const steps = hidden > 1 ? [...path.slice(0, LONGEST_PATH - 2), undefined, path.at(-1)!] : path;
  return (
    <span className="inline-flex max-w-full flex-wrap items-center gap-0.5 align-middle">
      {steps.map((name, index) => (
        <Fragment key={index}>
          {index > 0 && <ChevronRight size={13} role="img" aria-label="inherits" className="text-muted" />}
          {name === undefined ? (
            <span className="text-xs text-muted">{formatNumber(hidden)} more</span>
          ) : (
            <RoleLink layer={layer} name={name} />
          )}
        </Fragment>
      ))}
    </span>
  );
}

export function valueInWords(value: unknown): string {
  if (Array.isArray(value)) return value.length === 0 ? "empty list" : value.join(", ");
  return value === "" ? "empty text" : String(value);
}
