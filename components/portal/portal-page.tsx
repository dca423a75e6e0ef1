import { cookies } from "next/headers";
import Link from "next/link";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { isStorable } from "@/lib/base/text/unicode";
import { inNfc, queryOf, segmentToName, type PageProps } from "@/lib/console/links";
import { THEME_COOKIE, themeOf } from "@/lib/console/theme";
import { requirePageContext, type ConsoleContext } from "@/lib/console/viewer";
import { getPortal } from "@/lib/operations/portal/get-portal";
import { AccountMenu } from "../shell/account-menu";
import { Logo } from "../ui/logo";
import { ModelProvider } from "../ui/model-context";
import { Notice } from "../ui/notice";
import { PortalTabs, type PortalTab } from "./tabs";

export type Portal = Awaited<ReturnType<typeof getPortal>> & { context: ConsoleContext };

/** A page of the portal. It draws the frame itself, since a layout's count would go stale as one moves about. */
export function portalPage<Param extends string = never>(
  tab: PortalTab | undefined,
  render: (portal: Portal, query: URLSearchParams, names: Record<Param, string>) => ReactNode | Promise<ReactNode>,
) {
  return async function PortalPage({ params, searchParams }: PageProps<Param>) {
    const context = await requirePageContext("portal.read");
    const names = Object.entries<string>(await params).map(([key, segment]) => [key, segmentToName(segment)] as const);
    if (!names.every(([, name]) => isStorable(name))) notFound();
    const portal = { ...(await getPortal(context, {})), context };
    const query = inNfc(queryOf(await searchParams));
    const content = await render(portal, query, Object.fromEntries(names) as Record<Param, string>);
    const { account } = context.principal;
    // An account with no name of its own is named by its address, which may be a placeholder.
    const name = account.name === account.email ? (portal.user?.name ?? account.name) : account.name;
    const theme = themeOf((await cookies()).get(THEME_COOKIE)?.value);
    return (
      <ModelProvider facts={{ zone: portal.zone, mayEdit: false }}>
        <header className="border-b bg-surface">
          <div className="mx-auto max-w-3xl px-4 md:px-6">
            <div className="flex h-14 items-center justify-between gap-4">
              <Link href="/portal" prefetch={false} className="shrink-0">
                <Logo />
              </Link>
              <div className="-mr-1.5 max-w-56 min-w-0">
                <AccountMenu account={{ ...account, name }} initialTheme={theme} isInPortal />
              </div>
            </div>
            <PortalTabs current={tab} waiting={portal.waiting} toReview={portal.toReview} />
          </div>
        </header>
        <main className="mx-auto max-w-3xl pb-20">
          {!portal.user && (
            <Notice className="mx-4 mt-5 md:mx-6" title="Your account is not linked to a user">
              So it has no access of its own, and cannot ask for any. An administrator can link it, under Accounts.
            </Notice>
          )}
          {content}
        </main>
      </ModelProvider>
    );
  };
}
