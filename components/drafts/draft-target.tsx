"use client";

import { useState } from "react";
import { startDraft } from "@/app/actions/drafts";
import type { Choices } from "@/lib/console/search";
import { NO_CONNECTION } from "../ui/fetch-json";
import { Field, Select, TextField } from "../ui/field";
import { useModel } from "../ui/model-context";
import { useFetched } from "../ui/use-fetched";

/** Asks where a change should go: a draft that exists, a new one, or perhaps the live policy. Render `fields`. */
export function useDraftTarget(suggestedName: string, mayGoLive: boolean) {
  const { draftId, mayEdit } = useModel();
  const offersLive = mayGoLive && mayEdit && !draftId;
  const [target, setTarget] = useState(draftId ?? (offersLive ? "live" : "new"));
  const [name, setName] = useState(suggestedName.slice(0, 120));
  const [error, setError] = useState<string>();
  const drafts = useFetched<Choices>("/api/console/search?kind=draft").value?.choices ?? [];
  const options = [
    ...(offersLive ? [["live", "The live policy"] as const] : []),
    ["new", "A new draft"] as const,
    ...drafts.map(({ value, label }) => [value, `The draft “${label}”`] as const),
  ];

  /** Undefined if a new draft could not be made. */
  async function resolve(): Promise<{ draft?: string } | undefined> {
    if (target !== "new") return { draft: target === "live" ? undefined : target };
    const outcome = await startDraft(name).catch(() => NO_CONNECTION);
    setError(outcome.ok ? undefined : outcome.problem.detail);
    if (!outcome.ok) return undefined;
    setTarget(outcome.value);
    return { draft: outcome.value };
  }
  const fields = (
    <div className="grid gap-3 sm:grid-cols-2">
      <Field label="Put it in">
        {(control) => <Select {...control} value={target} options={options} onValue={setTarget} />}
      </Field>
      {target === "new" && <TextField label="The draft's name" required value={name} onValue={setName} error={error} />}
    </div>
  );
  return { fields, resolve };
}
