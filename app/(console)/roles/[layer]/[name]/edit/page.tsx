import { notFound } from "next/navigation";
import { layerOf } from "@/components/roles/layer-of";
import { roleEditorPage } from "@/components/roles/role-editor-page";
import { modelPage } from "@/components/shell/model-page";
import { findRole } from "@/lib/policy/model";

export const metadata = { title: "Edit a role" };

export default modelPage<"layer" | "name">((model, _, { layer, name }) =>
  roleEditorPage(model, layerOf(layer), findRole(model.policy, layerOf(layer), name) ?? notFound()),
);
