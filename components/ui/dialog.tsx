"use client";

import clsx from "clsx";
import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import type { ReactNode } from "react";
import { Button } from "./button";

interface Props {
  title: string;
  description?: ReactNode;
  wide?: boolean;
  /** Another dialog has taken its place for now. It keeps what was typed in it. */
  isCovered?: boolean;
  /** Absent where it cannot be closed. */
  onClose?(): void;
  footer?: ReactNode;
  children?: ReactNode;
}

export const OVERLAY = "fixed inset-0 z-40 bg-black/40";

/** The library would select the first field's text, which one keystroke then replaces. */
function focusFirstField(event: Event): void {
  const content = event.target as HTMLElement;
  const first = content.querySelector<HTMLElement>("[data-first]") ?? content.querySelector("input, select, button, a");
  if (!(first instanceof HTMLInputElement) || first.disabled) return;
  event.preventDefault();
  // In a preview, a search box would only raise a phone's keyboard.
  (first.type === "search" ? content : first).focus();
}

/** Open for as long as it is rendered. A click beside it does not close it, so nothing typed is lost by accident. */
export function Dialog({ title, description, wide, isCovered, onClose, footer, children }: Props) {
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className={clsx(OVERLAY, isCovered && "opacity-0")} />
        <Radix.Content
          {...(description ? {} : { "aria-describedby": undefined })}
          onOpenAutoFocus={focusFirstField}
          onInteractOutside={(event) => event.preventDefault()}
          className={clsx(
            "floating fixed inset-x-3 top-[6vh] z-40! mx-auto flex max-h-[88vh] flex-col outline-none",
            wide ? "max-w-3xl" : "max-w-lg",
            isCovered && "opacity-0",
          )}
        >
          <div className="px-5 pt-4 pr-12">
            <Radix.Title className="text-base font-semibold wrap-anywhere">{title}</Radix.Title>
            {description && (
              <Radix.Description className="mt-0.5 wrap-anywhere text-muted">{description}</Radix.Description>
            )}
          </div>
          <div className="space-y-4 overflow-y-auto px-5 py-4">{children}</div>
          {footer && <div className="flex flex-wrap justify-end gap-2 border-t px-5 py-3">{footer}</div>}
          {onClose && (
            <Button look="quiet" icon={X} label="Close" className="absolute top-3 right-3" onClick={onClose} />
          )}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
