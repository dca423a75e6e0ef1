import { activityTable } from "@/components/directory/activity-table";
import { groupTable } from "@/components/directory/group-table";
import { MappingCard } from "@/components/directory/mapping-card";
import { SetUp } from "@/components/directory/set-up";
import { modelPage } from "@/components/shell/model-page";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";
import { requestedOrigin } from "@/lib/console/viewer";
import { getDirectory } from "@/lib/operations/directory/get-directory";
import { listDirectoryActivity } from "@/lib/operations/directory/list-directory-activity";
import { SCIM_PATH } from "@/lib/scim/schemas";

export const metadata = { title: "Directory" };

export default modelPage(
  async (model, query) => {
    const { context } = model;
    const directory = await getDirectory(context, {});
    const readActivity = async () => (await listDirectoryActivity(context, {})).items;
    const url = (await requestedOrigin()) + SCIM_PATH;
    return (
      <Page
        title="Directory"
        description="Entra ID, Okta or Authentik sends joiners, movers and leavers here over SCIM 2.0, and their roles follow."
      >
        {await tabbed("/directory", query, {
          connection: {
            label: "Connection",
            render: async () => <SetUp model={model} directory={directory} url={url} activity={await readActivity()} />,
          },
          mapping: { label: "Attribute mapping", render: () => <MappingCard directory={directory} /> },
          groups: { label: "Groups", count: directory.groups, render: () => groupTable(model, query) },
          activity: { label: "Activity", render: async () => activityTable(model, query, await readActivity()) },
        })}
      </Page>
    );
  },
  { permission: "directory.read", isAlwaysLive: true },
);
