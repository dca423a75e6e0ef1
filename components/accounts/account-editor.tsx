"use client";

import { Pencil, Plus, X } from "lucide-react";
import { addAccount, changeAccount } from "@/app/actions/accounts";
import { SHORTEST_PASSWORD } from "@/lib/auth/password-limits";
import { CONSOLE_ROLES, ROLE_SUMMARIES } from "@/lib/auth/permissions";
import { capitalize } from "@/lib/base/text/phrases";
import type { Profile } from "@/lib/store/accounts";
import { EditOpener, FormDialog } from "../forms/form-dialog";
import { useActionForm } from "../forms/use-action";
import { Button } from "../ui/button";
import { Checkbox, Field, TextField } from "../ui/field";
import { Notice } from "../ui/notice";
import { Picker } from "../ui/picker";

interface Props {
  account?: Profile;
  /** Whether single sign-on sets its role. */
  followsProvider?: boolean;
}

function AccountForm({ account, followsProvider, onClose }: Props & { onClose(): void }) {
  const initial = {
    name: "",
    email: "",
    password: "",
    role: account?.role ?? "analyst",
    user: account?.user ?? "",
    disabled: account?.disabled ?? false,
  };
  const form = useActionForm(
    initial,
    (values) =>
      account
        ? changeAccount(account.id, values.role, values.disabled, values.user || null)
        : addAccount(values.name, values.email, values.role, values.password, values.user || null),
    "Saved",
    onClose,
  );
  const { values, set, errorAt } = form;
  return (
    <FormDialog form={form} title={account ? `Edit ${account.email}` : "New account"} onClose={onClose}>
      {!account && (
        <div className="grid gap-3 sm:grid-cols-2">
          <TextField label="Name" value={values.name} onValue={(name) => set({ name })} error={errorAt("name")} />
          <TextField
            label="Email"
            inputMode="email"
            required
            value={values.email}
            onValue={(email) => set({ email })}
            error={errorAt("email")}
          />
          <TextField
            label="First password"
            className="col-span-full"
            type="password"
            autoComplete="new-password"
            required
            hint={`At least ${SHORTEST_PASSWORD} characters. They can change it once they are signed in.`}
            value={values.password}
            onValue={(password) => set({ password })}
            error={errorAt("password")}
          />
        </div>
      )}
      {followsProvider && <Notice>The provider sets this role again at each single sign-on.</Notice>}
      <fieldset className="space-y-2.5">
        <legend className="caption mb-1.5">Role</legend>
        {CONSOLE_ROLES.map((role) => (
          <Checkbox
            key={role}
            type="radio"
            name="role"
            label={capitalize(role)}
            hint={ROLE_SUMMARIES[role]}
            checked={values.role === role}
            onValue={() => set({ role })}
          />
        ))}
      </fieldset>
      <Field
        label={values.role === "member" ? "User" : "User (optional)"}
        hint="Who this is in the policy. They ask and approve as that user, and are shut out if it is disabled or deleted."
        error={errorAt("user")}
      >
        {(control) => (
          <div className="flex gap-2">
            <Picker
              control={control}
              noun="users"
              source={{ kind: "user" }}
              placeholder="Not linked"
              value={values.user}
              onPick={({ value }) => set({ user: value })}
            />
            {values.user && <Button icon={X} label="Remove the link" onClick={() => set({ user: "" })} />}
          </div>
        )}
      </Field>
      {account && (
        <Checkbox
          label="Disabled"
          hint="It is signed out at once, and cannot sign in."
          checked={values.disabled}
          onValue={(disabled) => set({ disabled })}
        />
      )}
    </FormDialog>
  );
}

export function AccountEditor({ account, followsProvider }: Props) {
  const look = account
    ? ({ look: "quiet", icon: Pencil, label: `Edit ${account.email}` } as const)
    : ({ look: "primary", icon: Plus, text: "New account" } as const);
  return (
    <EditOpener {...look}>
      {(close) => <AccountForm account={account} followsProvider={followsProvider} onClose={close} />}
    </EditOpener>
  );
}
