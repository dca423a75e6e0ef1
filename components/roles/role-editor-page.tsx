import { redirect } from "next/navigation";
import { listed, listedByKey, storedOf } from "@/lib/analysis/access/catalog";
import { links } from "@/lib/console/links";
import type { Model } from "@/lib/console/model";
import { joinKey, type Role } from "@/lib/policy/model";
import type { Layer } from "@/lib/rules/attributes";
import { Page } from "../ui/page";
import { LAYER_LOOKS } from "../ui/tones";
import { RoleForm } from "./role-form";

const reachesOthers = ({ layer, rule, everyone, staticRoles }: Role) =>
  everyone || (layer === "static" ? Boolean(rule) : staticRoles.length > 0);

/** Edits a role, or makes a new one, which may start as a copy of another. */
export function roleEditorPage({ engine, mayEdit }: Model, layer: Layer, role?: Role, like?: Role) {
  if (!mayEdit) redirect(role ? links.role(layer, role.name) : links.roles(layer));
  const types = listed(engine, "objectType").map(({ name, operations }) => ({ name, operations }));
  const storedMembers = role && listedByKey(engine, "membership", joinKey(layer, role.name, "")).length;
  return (
    <Page
      parent={{ label: `${LAYER_LOOKS[layer].title} roles`, href: links.roles(layer) }}
      title={role ? `Edit ${role.name}` : `New ${layer} role`}
      description={
        like &&
        `It starts as a copy of ${like.name}, without its assigned members, its seniors or the constraints that name it.${reachesOthers(like) ? " Whoever comes by it without an assignment, such as by its rule, gets the copy too." : ""}`
      }
    >
      <RoleForm
        layer={layer}
        stored={role && storedOf(role)}
        like={like}
        storedMembers={storedMembers}
        types={types}
        attributes={listed(engine, "attribute")}
      />
    </Page>
  );
}
