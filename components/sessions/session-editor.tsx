"use client";

import { Pencil, Plus } from "lucide-react";
import { changeSessionRoles, openSession } from "@/app/actions/sessions";
import type { LiveSession } from "@/lib/engine/request";
import { EditOpener, FormDialog } from "../forms/form-dialog";
import { useActionForm } from "../forms/use-action";
import { RolePicker } from "../roles/role-picker";
import { Field } from "../ui/field";
import { Picker } from "../ui/picker";

function SessionForm({ session, onClose }: { session?: LiveSession; onClose(): void }) {
  const initial = { user: session?.user ?? "", roles: [...(session?.roles ?? [])] };
  const form = useActionForm(
    initial,
    ({ user, roles }) => (session ? changeSessionRoles(session.id, roles) : openSession(user, roles)),
    session ? "Changed" : "Opened",
    onClose,
  );
  const { values, set } = form;
  return (
    <FormDialog
      form={form}
      title={session ? `The active roles of ${session.user}'s session` : "Open a session"}
      description="Each role must be held now, and together they must break no session constraint."
      onClose={onClose}
    >
      {!session && (
        <Field label="User">
          {(control) => (
            <Picker
              control={control}
              noun="users"
              source={{ kind: "user" }}
              value={values.user}
              onPick={({ value }) => set({ user: value, roles: [] })}
            />
          )}
        </Field>
      )}
      <Field label="Active roles">
        {(control) => (
          <RolePicker
            control={control}
            heldBy={values.user}
            placeholder="No roles"
            values={values.roles}
            onValues={(roles) => set({ roles })}
          />
        )}
      </Field>
    </FormDialog>
  );
}

export function SessionEditor({ session }: { session?: LiveSession }) {
  const look = session
    ? ({ look: "quiet", icon: Pencil, label: `Change the roles of ${session.user}'s session` } as const)
    : ({ look: "primary", icon: Plus, text: "Open a session" } as const);
  return <EditOpener {...look}>{(close) => <SessionForm session={session} onClose={close} />}</EditOpener>;
}
