import { cookies } from "next/headers";
import type { ReactNode } from "react";
import { Shell } from "@/components/shell/shell";
import { THEME_COOKIE, themeOf } from "@/lib/console/theme";
import { requireViewer } from "@/lib/console/viewer";

export default async function ConsoleLayout({ children }: { children: ReactNode }) {
  const { id, email, name, role, disabled } = await requireViewer("read");
  return (
    <Shell account={{ id, email, name, role, disabled }} theme={themeOf((await cookies()).get(THEME_COOKIE)?.value)}>
      {children}
    </Shell>
  );
}
