import { layerOf } from "@/components/roles/layer-of";
import { roleEditorPage } from "@/components/roles/role-editor-page";
import { modelPage } from "@/components/shell/model-page";
import { findRole } from "@/lib/policy/model";

export const metadata = { title: "New role" };

export default modelPage<"layer">((model, query, names) => {
  const layer = layerOf(names.layer);
  return roleEditorPage(model, layer, undefined, findRole(model.policy, layer, query.get("like") ?? ""));
});
