"use client";

import { toast } from "sonner";
import { changeOwnPassword } from "@/app/actions/accounts";
import { SHORTEST_PASSWORD } from "@/lib/auth/password-limits";
import type { ProblemDocument } from "@/lib/http/problem";
import { useSubmit } from "../entry/use-submit";
import { Button } from "../ui/button";
import { NO_CONNECTION } from "../ui/fetch-json";
import { TextField } from "../ui/field";
import { Notice } from "../ui/notice";

export function PasswordForm() {
  const { form, isDisabled, failure } = useSubmit<ProblemDocument>(async (field, element) => {
    const outcome = await changeOwnPassword(field("current"), field("password")).catch(() => NO_CONNECTION);
    if (!outcome.ok) return outcome.problem;
    element.reset();
    toast("Your password is changed.");
    return undefined;
  });
  const errorAt = (name: string) => (failure?.field === name ? failure.detail : undefined);
  return (
    <form {...form} className="space-y-4">
      <TextField
        label="Current password"
        name="current"
        type="password"
        autoComplete="current-password"
        required
        error={errorAt("current")}
      />
      <TextField
        label="New password"
        name="password"
        type="password"
        autoComplete="new-password"
        required
        hint={`At least ${SHORTEST_PASSWORD} characters.`}
        error={errorAt("password")}
      />
      {failure && !failure.field && <Notice kind="error">{failure.detail}</Notice>}
      <Button type="submit" look="primary" disabled={isDisabled}>
        Change the password
      </Button>
    </form>
  );
}
