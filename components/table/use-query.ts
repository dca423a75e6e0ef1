"use client";

import { usePathname, useRouter, useSearchParams } from "next/navigation";
import { useOptimistic, useTransition } from "react";

type Changes = Record<string, string | undefined>;

export interface QueryState {
  query: URLSearchParams;
  update(changes: Changes): void;
  isPending: boolean;
}

export function withChanges(text: string, changes: Changes): string {
  const next = new URLSearchParams(text);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) next.delete(name);
    else next.set(name, value);
  }
  return next.toString();
}

/** State that lives in the URL. A change shows at once, while the server answers for it. */
export function useQuery(): QueryState {
  const router = useRouter();
  const pathname = usePathname();
  const [isPending, startTransition] = useTransition();
  const [text, setText] = useOptimistic(useSearchParams().toString());
  function update(changes: Changes) {
    const next = withChanges(text, changes);
    startTransition(() => {
      setText(next);
      router.replace(`${pathname}?${next}`, { scroll: false });
    });
  }
  return { query: new URLSearchParams(text), update, isPending };
}
