import { Explorer } from "@/components/role-counts/explorer";
import { OwnPolicy } from "@/components/role-counts/own-policy";
import { modelPage } from "@/components/shell/model-page";
import { Page } from "@/components/ui/page";
import { countRolesInSteps } from "@/lib/analysis/mining/role-counts";
import { steadyEngine } from "@/lib/console/model";
import { inSlices } from "@/lib/jobs/slices";

export const metadata = { title: "Role counts" };

export default modelPage(async (model) => (
  <Page title="Role counts" description="How many roles are saved by keeping static and dynamic roles apart.">
    <div className="grid items-start gap-4 lg:grid-cols-[2fr_1fr]">
      <Explorer />
      <OwnPolicy counts={await inSlices(countRolesInSteps(await steadyEngine(model), model.now))} />
    </div>
  </Page>
));
