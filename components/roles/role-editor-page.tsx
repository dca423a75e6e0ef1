import { redirect } from "next/navigation";
import { listed, listedByKey, storedOf } from "@/lib/analysis/access/catalog";
import { links } from "@/lib/console/links";
import type { Model } from "@/lib/console/model";
import { joinKey, type Role } from "@/lib/policy/model";
import type { Layer } from "@/lib/rules/attributes";
import { Page } from "../ui/page";
import { LAYER_LOOKS } from "../ui/tones";
import { RoleForm } from "./role-form";

export function roleEditorPage({ engine, mayEdit }: Model, layer: Layer, role?: Role) {
  if (!mayEdit) redirect(role ? links.role(layer, role.name) : links.roles(layer));
  const types = listed(engine, "objectType").map(({ name, operations }) => ({ name, operations }));
  const storedMembers = role && listedByKey(engine, "membership", joinKey(layer, role.name, "")).length;
  return (
    <Page
      parent={{ label: `${LAYER_LOOKS[layer].title} roles`, href: links.roles(layer) }}
      title={role ? `Edit ${role.name}` : `New ${layer} role`}
    >
      <RoleForm
        layer={layer}
        stored={role && storedOf(role)}
        storedMembers={storedMembers}
        types={types}
        attributes={listed(engine, "attribute")}
      />
    </Page>
  );
}
