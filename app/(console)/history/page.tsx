import { CompareDates } from "@/components/history/compare-dates";
import { historyTable } from "@/components/history/history-table";
import { VerifyLog } from "@/components/history/verify-log";
import { modelPage } from "@/components/shell/model-page";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";
import { getHeadHash } from "@/lib/operations/history/get-head-hash";

export const metadata = { title: "Audit log" };

export default modelPage(
  async (model, query) => (
    <Page
      title="Audit log"
      description="Every change, sign-in, account and key, in a hash-chained log. It holds no secrets."
    >
      {await tabbed("/history", query, {
        log: { label: "Log", render: () => historyTable(model, query) },
        compare: { label: "Compare two dates", render: () => <CompareDates /> },
        verify: { label: "Verify", render: async () => <VerifyLog {...await getHeadHash(model.context, {})} /> },
      })}
    </Page>
  ),
  { permission: "history.read", isAlwaysLive: true },
);
