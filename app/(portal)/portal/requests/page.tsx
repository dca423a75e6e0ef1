import { ListChecks } from "lucide-react";
import { portalPage } from "@/components/portal/portal-page";
import { RequestRows } from "@/components/requests/request-rows";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { withQuery } from "@/lib/console/links";
import { pageNumberIn } from "@/lib/console/paging";
import { listOwnRequests } from "@/lib/operations/portal/list-own-requests";

export const metadata = { title: "My requests" };

export default portalPage("requests", async ({ context, zone, now }, query) => {
  const { items, position } = await listOwnRequests(context, { numbered: pageNumberIn(query) });
  const { page = 1, size = 0, total = 0 } = position ?? {};
  const pageAt = (number: number) => withQuery("/portal/requests", { page: String(number) });
  return (
    <Page title="My requests">
      <Card flush>
        {items.length === 0 && (
          <EmptyState
            icon={ListChecks}
            title="You have not asked for anything"
            action={<ButtonLink href="/request">Ask for access</ButtonLink>}
          />
        )}
        <RequestRows areOwn requests={items} zone={zone} now={now} />
      </Card>
      <div className="flex gap-2 empty:hidden">
        {page > 1 && <ButtonLink href={pageAt(page - 1)}>Newer</ButtonLink>}
        {page * size < total && <ButtonLink href={pageAt(page + 1)}>Older</ButtonLink>}
      </div>
    </Page>
  );
});
