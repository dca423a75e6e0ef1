import { Miner } from "@/components/mining/miner";
import { modelPage } from "@/components/shell/model-page";
import { Page } from "@/components/ui/page";
import { can } from "@/lib/auth/rights";

export const metadata = { title: "Role mining" };

export default modelPage(
  ({ viewer, engine }) => (
    <Page
      title="Role mining"
      description="Finds the fewest static roles that give everybody exactly what they have: nothing gained, nothing lost."
    >
      <Miner hasRoles={engine.graph.roles.static.size > 0} mayDraft={can(viewer.role, "draft")} />
    </Page>
  ),
  { isAlwaysLive: true },
);
