"use client";

import { signIn } from "next-auth/react";
import type { OidcRefusal } from "@/lib/auth/oidc";
import { own } from "@/lib/base/json";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";

const MESSAGES: Record<OidcRefusal | "unavailable", string> = {
  no_role: "Neither your groups nor your email address gives you a role in this console.",
  group_overage:
    "You are in too many groups for Entra ID to send them, so your role is not known. The server's log tells an administrator what to change.",
  incomplete: "Your provider did not answer in full, so your role is not known. Try again in a moment.",
  bad_subject: "Your provider sent an identifier for you that this console cannot use.",
  unavailable: "The server could not finish signing you in. Try again in a moment.",
  email_taken:
    "An account here has your email address or user name, and it cannot be linked: your provider has not verified the address, or the account belongs to another identity.",
  user_taken: "Your user here is bound to another identity. An administrator can see why in the audit log.",
  disabled: "Your account here is disabled, or your user is.",
  no_administrator: "Your role would leave this console with no administrator. One must sign in, or be added, first.",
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
    </>
  );
}
