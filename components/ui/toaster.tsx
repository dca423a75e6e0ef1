"use client";

import { Toaster as Sonner } from "sonner";

const LOOK = { unstyled: true, className: "floating flex w-full items-center gap-2 px-3 py-2.5 font-sans" };

export function Toaster({ position = "bottom-center" }: { position?: "bottom-center" | "top-center" }) {
  return <Sonner position={position} toastOptions={LOOK} />;
}
