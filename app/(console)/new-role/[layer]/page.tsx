import { layerOf } from "@/components/roles/layer-of";
import { roleEditorPage } from "@/components/roles/role-editor-page";
import { modelPage } from "@/components/shell/model-page";

export const metadata = { title: "New role" };

export default modelPage<"layer">((model, _, { layer }) => roleEditorPage(model, layerOf(layer)));
