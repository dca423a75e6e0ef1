import { ApiReference } from "@/components/integrate/api-reference";
import { keyTable } from "@/components/integrate/key-table";
import { NewKey } from "@/components/integrate/new-key";
import { snippets } from "@/components/integrate/snippets";
import { modelPage } from "@/components/shell/model-page";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";
import { getRuntime } from "@/lib/console/runtime";

export const metadata = { title: "API and keys" };

export default modelPage(
  async (model, query) => (
    <Page
      title="API and keys"
      description="Applications ask over OpenID AuthZEN 1.0, and automation uses the management API. Both take an API key."
      actions={<NewKey />}
    >
      {await tabbed("/integrate", query, {
        start: { label: "Get started", render: () => snippets(model) },
        keys: model.may("credentials.read") && { label: "API keys", render: () => keyTable(model, query) },
        reference: { label: "API reference", render: () => <ApiReference description={getRuntime().describeApi()} /> },
      })}
    </Page>
  ),
  { isAlwaysLive: true },
);
