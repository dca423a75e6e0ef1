"use client";

import { signIn } from "next-auth/react";
import { own } from "@/lib/base/json";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";

const MESSAGES: Record<string, string> = {
  no_role: "None of your groups is mapped to a role in this console.",
  email_taken:
    "An account here has your email address, and it cannot be linked: your provider has not verified the address, or the account belongs to another identity.",
  disabled: "Your account here is disabled.",
  no_administrator: "Your groups would leave this console with no administrator. One must sign in, or be added, first.",
};

export function SingleSignOn({ destination, error }: { destination: string; error?: string }) {
  return (
    <>
      {error && (
        <Notice kind="error">
          {own(MESSAGES, error) ?? "Single sign-on did not succeed. The server's log has the cause."}
        </Notice>
      )}
      <Button className="w-full" onClick={() => signIn("oidc", { callbackUrl: destination })}>
        Continue with single sign-on
      </Button>
      <p className="text-center text-xs text-muted">or, with a password</p>
    </>
  );
}
