import { Miner } from "@/components/mining/miner";
import { modelPage } from "@/components/shell/model-page";
import { Page } from "@/components/ui/page";

export const metadata = { title: "Role mining" };

export default modelPage(
  ({ may, engine }) => (
    <Page
      title="Role mining"
      description="Finds the fewest static roles that give everybody exactly what they have: nothing gained, nothing lost."
    >
      <Miner hasRoles={engine.graph.roles.static.size > 0} mayDraft={may("drafts.write")} />
    </Page>
  ),
  { isAlwaysLive: true },
);
