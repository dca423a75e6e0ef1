import { Lock } from "lucide-react";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { ROLE_SUMMARIES } from "@/lib/auth/permissions";
import { localPath, type PageProps } from "@/lib/console/links";
import { VIEW_PARAMETER } from "@/lib/console/view";
import { requirePageContext } from "@/lib/console/viewer";
import { splitUrl } from "@/lib/http/url";

export const metadata = { title: "Not allowed" };

/** The same page, with the live policy in view. */
function liveVersionOf(url: string): string {
  const [path, queryText] = splitUrl(localPath(url));
  const query = new URLSearchParams(queryText);
  query.set(VIEW_PARAMETER, "live");
  return `${path}?${query}`;
}

export default async function NotAllowedPage({ searchParams }: PageProps) {
  const { role } = (await requirePageContext("policy.read")).principal.account;
  const { past } = await searchParams;
  const wasPast = typeof past === "string";
  return (
    <Page title="Not allowed">
      <Card>
        <EmptyState
          icon={Lock}
          title={`${wasPast ? "The policy as it was in the past" : "That page"} is not open to an ${role}`}
          action={wasPast && <ButtonLink href={liveVersionOf(past)}>Open the live policy</ButtonLink>}
        >
          {wasPast && "You can still open a logged decision in the simulator, as it was then. "}
          Your role: {ROLE_SUMMARIES[role]} An administrator can change it.
        </EmptyState>
      </Card>
    </Page>
  );
}
