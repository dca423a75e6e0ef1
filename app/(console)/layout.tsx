import { cookies } from "next/headers";
import type { ReactNode } from "react";
import { Shell } from "@/components/shell/shell";
import { THEME_COOKIE, themeOf } from "@/lib/console/theme";
import { requirePageContext } from "@/lib/console/viewer";

export default async function ConsoleLayout({ children }: { children: ReactNode }) {
  const { principal } = await requirePageContext("policy.read");
  return (
    <Shell account={principal.account} theme={themeOf((await cookies()).get(THEME_COOKIE)?.value)}>
      {children}
    </Shell>
  );
}
