"use client";

import { useRouter } from "next/navigation";
import { Dialog } from "radix-ui";
import type { ConsoleRole } from "@/lib/auth/permissions";
import { mayLeave } from "../forms/use-leave-guard";
import { ChoiceList } from "../ui/choice-list";
import { OVERLAY } from "../ui/dialog";
import { sectionsFor } from "./navigation";

export function Jump({ role, onClose }: { role: ConsoleRole; onClose(): void }) {
  const router = useRouter();
  const pages = sectionsFor(role).flatMap((section) =>
    section.pages.map(({ label, href, layer, synonyms }) => ({ value: href, label, detail: "page", layer, synonyms })),
  );
  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className={OVERLAY} />
        <Dialog.Content aria-describedby={undefined} className="floating fixed inset-x-3 top-[14vh] mx-auto max-w-xl">
          <Dialog.Title className="sr-only">Jump to</Dialog.Title>
          <ChoiceList
            noun="pages and names"
            local={pages}
            source={{ kind: "anything" }}
            onPick={({ value }) => (onClose(), mayLeave() && router.push(value))}
          />
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
