"use client";

import { links, withQuery } from "@/lib/console/links";
import { blankRole, type ObjectType, type Role } from "@/lib/policy/model";
import type { Attribute, Layer } from "@/lib/rules/attributes";
import { replacing, useForm, type Stored } from "../forms/use-form";
import { RuleEditor } from "../rules/rule-editor";
import { ScheduleEditor } from "../rules/schedule-editor";
import { Button, ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { Checkbox, Field, TextField } from "../ui/field";
import { useModel } from "../ui/model-context";
import { Notice } from "../ui/notice";
import { useFetched } from "../ui/use-fetched";
import { PermissionMatrix, type Inherited } from "./permission-matrix";
import { RolePicker } from "./role-picker";

interface Props {
  layer: Layer;
  stored?: Stored<Role>;
  types: Pick<ObjectType, "name" | "operations">[];
  attributes: readonly Attribute[];
}

const FIELDS = ["name", "description", "inherits", "staticRoles", "rule", "schedule", "permissions"];
const NOTHING: Inherited = [];

export function RoleForm({ layer, stored, types, attributes }: Props) {
  const role = stored?.entity ?? blankRole(layer, "");
  const initial = {
    ...role,
    description: role.description ?? "",
    rule: role.rule ?? "",
    schedule: role.schedule ?? { windows: [] },
  };
  const form = useForm(
    initial,
    FIELDS,
    ({ name, description, permissions, inherits, everyone, rule, delegable, staticRoles, schedule }) => {
      const ofLayer =
        layer === "static"
          ? { delegable }
          : { staticRoles, schedule: schedule.windows.length > 0 ? schedule : undefined };
      const body = {
        description,
        permissions,
        inherits,
        everyone,
        rule: rule.trim() === "" ? undefined : rule,
        ...ofLayer,
      };
      return {
        edit: { ...replacing(stored, (old) => [layer, old.name]), kind: "role", key: [layer, name], body },
        title: `Save ${name}?`,
        verb: "Save",
        done: "Saved",
        goTo: links.role(layer, name),
      };
    },
  );
  const { values, set, errorAt } = form;
  const { view } = useModel();
  const inherited = useFetched<Inherited>(
    values.inherits.length > 0
      ? withQuery("/api/console/inherited", { layer, junior: values.inherits, view })
      : undefined,
  );
  const isStatic = layer === "static";
  const listedTypes = Object.keys(values.permissions).filter((type) => values.permissions[type]!.length > 0);

  return (
    <>
      <form className="max-w-4xl space-y-4" onSubmit={(event) => (event.preventDefault(), form.save())}>
        <Card>
          <div className="grid gap-3 sm:grid-cols-[1fr_2fr]">
            <TextField
              label="Name"
              required
              autoFocus={!stored}
              value={values.name}
              onValue={(name) => set({ name })}
              error={errorAt("name")}
              hint={stored && values.name !== role.name && "All that refers to it will follow."}
            />
            <TextField
              label="Description"
              value={values.description}
              onValue={(description) => set({ description })}
              error={errorAt("description")}
            />
          </div>
        </Card>
        <Card
          title={isStatic ? "Who holds it" : "Who is eligible"}
          hint="Members are added by name on the role's own page."
        >
          <div className="space-y-3">
            <Checkbox
              label="Everyone"
              hint={isStatic ? "Every user holds it." : "Every user is eligible. It still grants nothing by itself."}
              checked={values.everyone}
              onValue={(everyone) => set({ everyone })}
            />
            {isStatic ? (
              <Checkbox
                label="Delegable"
                hint="A holder may lend it for a time. A lent role brings all its juniors along."
                checked={values.delegable}
                onValue={(delegable) => set({ delegable })}
              />
            ) : (
              <Field label="Those with one of these static roles active" error={errorAt("staticRoles")}>
                {(control) => (
                  <RolePicker
                    control={control}
                    placeholder="Choose static roles"
                    values={values.staticRoles}
                    onValues={(staticRoles) => set({ staticRoles })}
                  />
                )}
              </Field>
            )}
          </div>
        </Card>
        {layer === "dynamic" && (
          <Card title="Schedule" hint="The role holds only inside these windows.">
            <ScheduleEditor schedule={values.schedule} errorAt={errorAt} onSchedule={(schedule) => set({ schedule })} />
          </Card>
        )}
        <RuleEditor
          layer={layer}
          attributes={attributes}
          source={values.rule}
          types={listedTypes}
          error={errorAt("rule")}
          onSource={(rule) => set({ rule })}
        />
        <Card
          flush
          title="Permissions"
          hint={
            isStatic
              ? "What holding it grants."
              : "Listing a permission guards it for everyone: only those who get through a role that lists it may do it."
          }
        >
          <div className="space-y-3 border-b p-4">
            <Field
              label="Inherits"
              hint={`It gives all that these give, whatever their own rules${layer === "dynamic" ? ", schedules" : ""} and members say.`}
              error={errorAt("inherits") ?? inherited.problem?.detail}
            >
              {(control) => (
                <RolePicker
                  control={control}
                  layer={layer}
                  placeholder="Choose junior roles"
                  values={values.inherits}
                  onValues={(inherits) => set({ inherits })}
                />
              )}
            </Field>
            {errorAt("permissions") && <Notice kind="error">{errorAt("permissions")}</Notice>}
          </div>
          <PermissionMatrix
            layer={layer}
            types={types}
            permissions={values.permissions}
            inherited={inherited.value ?? NOTHING}
            onPermissions={(permissions) => set({ permissions })}
          />
        </Card>
        <div className="sticky bottom-0 z-10 space-y-2 border-t bg-canvas py-3">
          {form.notice}
          <div className="flex items-center justify-end gap-2">
            {form.hasEdits && <span className="mr-auto text-muted">Unsaved edits</span>}
            <ButtonLink href={stored ? links.role(layer, role.name) : links.roles(layer)}>Cancel</ButtonLink>
            <Button type="submit" look="primary" disabled={form.isBusy}>
              Save
            </Button>
          </div>
        </div>
      </form>
      {form.dialog}
    </>
  );
}
