"use client";

import { useEffect, useState } from "react";
import type { Outcome } from "@/lib/console/adapters";
import { fetchJson } from "./fetch-json";

/** Fetches whenever the URL or the body changes. The last answer stays until the next one comes. */
export function useFetched<Value>(
  url: string | undefined,
  { body, delay = 0 }: { body?: string; delay?: number } = {},
) {
  const key = `${url} ${body}`;
  const [answer, setAnswer] = useState<{ key: string; outcome: Outcome<Value> }>();
  useEffect(() => {
    if (!url) return;
    // Leaving tells the server to stop working on an answer that nobody waits for.
    const leaving = new AbortController();
    const { signal } = leaving;
    const timer = setTimeout(async () => {
      const outcome = await fetchJson<Value>(url, body === undefined ? { signal } : { method: "POST", body, signal });
      if (!signal.aborted) setAnswer({ key, outcome });
    }, delay);
    return () => {
      leaving.abort();
      clearTimeout(timer);
    };
  }, [url, body, key, delay]);
  const outcome = url ? answer?.outcome : undefined;
  return {
    value: outcome?.ok ? outcome.value : undefined,
    problem: outcome?.ok === false ? outcome.problem : undefined,
    isPending: !!url && answer?.key !== key,
  };
}
