import type { ReactNode } from "react";
import { Toaster } from "@/components/ui/toaster";

export default function PortalLayout({ children }: { children: ReactNode }) {
  return (
    <>
      {children}
      <Toaster position="top-center" />
    </>
  );
}
