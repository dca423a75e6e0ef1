import { CompareDates } from "@/components/history/compare-dates";
import { historyTable } from "@/components/history/history-table";
import { VerifyLog } from "@/components/history/verify-log";
import { modelPage } from "@/components/shell/model-page";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";
import { getRuntime } from "@/lib/console/runtime";
import { headHash } from "@/lib/store/log";

export const metadata = { title: "History" };

export default modelPage(
  async ({ zone }, query) => (
    <Page
      title="History"
      description="Every change, sign-in, account and key, in a hash-chained log. It holds no secrets."
    >
      {await tabbed("/history", query, {
        log: { label: "Log", render: () => historyTable(query, zone) },
        compare: { label: "Compare two dates", render: () => <CompareDates /> },
        verify: { label: "Verify", render: async () => <VerifyLog headHash={await headHash(getRuntime().store.db)} /> },
      })}
    </Page>
  ),
  { right: "readHistory", isAlwaysLive: true },
);
