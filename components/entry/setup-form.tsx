"use client";

import { completeSetup } from "@/app/actions/setup";
import { SHORTEST_PASSWORD } from "@/lib/auth/password-limits";
import { Button } from "../ui/button";
import { NO_CONNECTION } from "../ui/fetch-json";
import { TextField } from "../ui/field";
import { Notice } from "../ui/notice";
import { enter } from "./enter";
import { useSubmit } from "./use-submit";

export function SetupForm({ token }: { token: string }) {
  const { form, isDisabled, failure } = useSubmit<{ detail: string; field?: unknown }>(async (field) => {
    const outcome = await completeSetup(token, field("name"), field("email"), field("password")).catch(
      () => NO_CONNECTION,
    );
    if (!outcome.ok) return outcome.problem;
    const detail = await enter(field("email"), field("password"), "/");
    return detail ? { detail } : undefined;
  });
  const errorOf = (name: string) => (failure?.field === name ? failure.detail : undefined);
  return (
    <form {...form} className="space-y-4">
      <TextField label="Name" name="name" autoComplete="name" autoFocus error={errorOf("name")} />
      <TextField
        label="Email"
        name="email"
        inputMode="email"
        autoComplete="username"
        required
        error={errorOf("email")}
      />
      <TextField
        label="Password"
        name="password"
        type="password"
        autoComplete="new-password"
        required
        hint={`At least ${SHORTEST_PASSWORD} characters.`}
        error={errorOf("password")}
      />
      {failure && !failure.field && <Notice kind="error">{failure.detail}</Notice>}
      <Button type="submit" look="primary" className="w-full" disabled={isDisabled}>
        Create the administrator
      </Button>
    </form>
  );
}
