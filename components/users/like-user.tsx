"use client";

import { useState } from "react";
import { joinFew } from "@/lib/base/text/phrases";
import { withQuery } from "@/lib/console/links";
import type { UserTemplate } from "@/lib/console/user-template";
import { fetchJson } from "../ui/fetch-json";
import { Field } from "../ui/field";
import { useModel } from "../ui/model-context";
import { Picker } from "../ui/picker";

/** Fills a new user's form from someone who is there already. */
export function LikeUser({ onTemplate }: { onTemplate(template: UserTemplate): void }) {
  const { view } = useModel();
  const [copied, setCopied] = useState<{ id: string; name: string; hint?: string; error?: string }>();
  async function copy(id: string, name: string): Promise<void> {
    const outcome = await fetchJson<UserTemplate>(withQuery("/api/console/user-template", { user: id, view }));
    if (!outcome.ok) return setCopied({ id, name, error: outcome.problem.detail });
    const { temporary } = outcome.value;
    const leftOut =
      temporary.length > 0 ? ` Not copied, since they are for a limited time: ${joinFew(temporary)}.` : "";
    setCopied({ id, name, hint: `Their attributes and assigned roles are filled in below.${leftOut}` });
    onTemplate(outcome.value);
  }
  return (
    <Field label="Like an existing user" hint={copied?.hint} error={copied?.error}>
      {(control) => (
        <Picker
          control={control}
          noun="users"
          source={{ kind: "user" }}
          placeholder="Nobody: start from nothing"
          value={copied?.id}
          onPick={({ value, label }) => copy(value, label)}
        >
          {copied?.name}
        </Picker>
      )}
    </Field>
  );
}
