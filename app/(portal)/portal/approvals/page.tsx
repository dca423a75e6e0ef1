import { Inbox } from "lucide-react";
import { portalPage } from "@/components/portal/portal-page";
import { RequestRows } from "@/components/requests/request-rows";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { listApprovals } from "@/lib/operations/portal/list-approvals";

export const metadata = { title: "Approvals" };

export default portalPage("approvals", async ({ context, zone, now }) => {
  const { waiting, activated, decided } = await listApprovals(context, {});
  return (
    <Page title="Approvals">
      <Card flush title="Waiting for you">
        {waiting.length === 0 && <EmptyState icon={Inbox} title="No request waits for you" />}
        <RequestRows requests={waiting} zone={zone} now={now} />
      </Card>
      {activated.length > 0 && (
        <Card
          flush
          title="Self-activated now"
          hint="People have taken these roles of yours with no approval. You can end them."
        >
          <RequestRows requests={activated} zone={zone} now={now} />
        </Card>
      )}
      {decided.length > 0 && (
        <Card flush title="Your latest decisions">
          <RequestRows requests={decided} zone={zone} now={now} />
        </Card>
      )}
    </Page>
  );
});
