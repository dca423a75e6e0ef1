import { Lock } from "lucide-react";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { ROLE_SUMMARIES } from "@/lib/auth/rights";
import { requireViewer } from "@/lib/console/viewer";

export const metadata = { title: "Not allowed" };

export default async function NotAllowedPage() {
  const { role } = await requireViewer("read");
  return (
    <Page title="Not allowed">
      <Card>
        <EmptyState icon={Lock} title={`That page is not open to an ${role}`}>
          Your role: {ROLE_SUMMARIES[role]} An administrator can change it.
        </EmptyState>
      </Card>
    </Page>
  );
}
