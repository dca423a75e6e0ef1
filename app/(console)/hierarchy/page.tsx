import { Network } from "lucide-react";
import { HierarchyEditor } from "@/components/hierarchy/hierarchy-editor";
import { modelPage } from "@/components/shell/model-page";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";
import { LAYER_LOOKS } from "@/components/ui/tones";
import { hierarchyOf } from "@/lib/console/hierarchy";
import { LAYERS } from "@/lib/rules/attributes";

export const metadata = { title: "Hierarchy" };

export default modelPage(async (model, query) => {
  const tabs = LAYERS.map((layer) => {
    const count = model.engine.graph.roles[layer].size;
    const render = () =>
      count > 0 ? (
        <HierarchyEditor hierarchy={hierarchyOf(model, layer, query.get("role"))} />
      ) : (
        <Card>
          <EmptyState icon={Network} title={`There are no ${layer} roles yet`} />
        </Card>
      );
    return [layer, { label: LAYER_LOOKS[layer].title, count, render }];
  });
  return <Page title="Hierarchy">{await tabbed("/hierarchy", query, Object.fromEntries(tabs))}</Page>;
});
