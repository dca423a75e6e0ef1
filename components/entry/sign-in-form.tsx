"use client";

import type { SignInMethods } from "@/lib/auth/password-standing";
import { Button } from "../ui/button";
import { TextField } from "../ui/field";
import { Notice } from "../ui/notice";
import { enter } from "./enter";
import { useSubmit } from "./use-submit";

export function SignInForm({ destination, methods }: { destination: string; methods: SignInMethods }) {
  const { form, isDisabled, failure } = useSubmit((field) =>
    enter(field("email"), field("password"), destination, methods),
  );
  return (
    <form {...form} className="space-y-4">
      <TextField label="Email" name="email" inputMode="email" autoComplete="username" autoFocus required />
      <TextField label="Password" name="password" type="password" autoComplete="current-password" required />
      {failure && <Notice kind="error">{failure}</Notice>}
      <Button type="submit" look="primary" className="w-full" disabled={isDisabled}>
        Sign in
      </Button>
    </form>
  );
}
