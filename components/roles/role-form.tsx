"use client";

import { useRef, useState, type FormEvent } from "react";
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
import { EligibilityFields, isEligibilityChosen } from "./eligibility-fields";
import { PermissionMatrix, type Inherited } from "./permission-matrix";
import { RequestFields } from "./request-fields";
import { RolePicker } from "./role-picker";

interface Props {
  layer: Layer;
  stored?: Stored<Role>;
  /** What a new role starts as a copy of. */
  like?: Role;
  storedMembers?: number;
  types: Pick<ObjectType, "name" | "operations">[];
  attributes: readonly Attribute[];
}

const FIELDS = [
  "name",
  "description",
  "inherits",
  "staticRoles",
  "members",
  "rule",
  "schedule",
  "permissions",
  "delegable",
  "owners",
  "requestable",
];
const NOTHING: Inherited = [];

export function RoleForm({ layer, stored, like, storedMembers, types, attributes }: Props) {
  const role = stored?.entity ?? (like ? { ...like, name: `${like.name} copy` } : blankRole(layer, ""));
  const initial = {
    ...role,
    description: role.description ?? "",
    rule: role.rule ?? "",
    schedule: role.schedule ?? { windows: [] },
    members: [] as string[],
    isNobodyYet: storedMembers === 0 && !role.everyone && role.staticRoles.length === 0,
  };
  const form = useForm(
    initial,
    FIELDS,
    ({
      name,
      description,
      permissions,
      inherits,
      everyone,
      rule,
      delegable,
      staticRoles,
      members,
      schedule,
      owners,
      requestable,
    }) => {
      const ofLayer =
        layer === "static"
          ? { delegable, owners, requestable }
          : {
              staticRoles,
              schedule: schedule.windows.length > 0 ? schedule : undefined,
              ...(members.length > 0 && { members }),
            };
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
  const listedTypes = Object.keys(values.permissions).filter((type) => values.permissions[type]?.length);
  const lacksEligibility = !isStatic && !isEligibilityChosen(values, storedMembers ?? 0);
  const [wasTried, setTried] = useState(false);
  const eligibilityCard = useRef<HTMLDivElement>(null);

  function submit(event: FormEvent) {
    event.preventDefault();
    setTried(true);
    if (!lacksEligibility) return form.save();
    eligibilityCard.current?.querySelector("input")?.focus({ preventScroll: true });
    eligibilityCard.current?.scrollIntoView({ block: "center" });
  }

  return (
    <>
      <form className="max-w-4xl space-y-4" onSubmit={submit}>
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
        {isStatic ? (
          <Card title="Who holds it" hint="Members are added by name on the role's own page.">
            <div className="space-y-3">
              <Checkbox
                label="Everyone"
                hint="Every user holds it."
                checked={values.everyone}
                onValue={(everyone) => set({ everyone })}
              />
              <Checkbox
                label="Delegable"
                hint="A holder may lend it for a time. A lent role brings all its juniors along."
                checked={values.delegable}
                onValue={(delegable) => set({ delegable })}
              />
              {errorAt("delegable") && <Notice kind="error">{errorAt("delegable")}</Notice>}
            </div>
          </Card>
        ) : (
          <div ref={eligibilityCard}>
            <Card
              title="Who is eligible"
              hint="Only they can get through this role, and only when its conditions hold. Choose at least one."
            >
              <EligibilityFields
                eligibility={values}
                storedMembers={storedMembers}
                isMissing={wasTried && lacksEligibility}
                errorAt={errorAt}
                onChange={set}
              />
            </Card>
          </div>
        )}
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
              : "Listing a permission guards it for everyone: only those who get through a role that lists it may do it. Any one such role is enough, so if others list it already, this one adds a way in."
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
        {isStatic && (
          <Card title="Owners and requests" hint="How people get it without an administrator.">
            <RequestFields values={values} errorAt={errorAt} onChange={set} />
          </Card>
        )}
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
