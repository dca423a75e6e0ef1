import { AccessMatrix } from "@/components/access/access-matrix";
import { CompareUsers } from "@/components/access/compare-users";
import { WhoCan } from "@/components/access/who-can";
import { AsOf } from "@/components/history/as-of";
import { modelPage } from "@/components/shell/model-page";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";

export const metadata = { title: "Who can do what" };

export default modelPage(async (model, query) => (
  <Page
    title="Who can do what"
    description="Worked out by the engine that decides. One user's whole access is on their own page."
    actions={<AsOf />}
  >
    {await tabbed("/access", query, {
      who: { label: "Who can", render: () => <WhoCan model={model} query={query} /> },
      matrix: { label: "Matrix", render: () => <AccessMatrix model={model} query={query} /> },
      compare: { label: "Two users", render: () => <CompareUsers model={model} query={query} /> },
    })}
  </Page>
));
