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
    let isCurrent = true;
    const timer = setTimeout(async () => {
      const outcome = await fetchJson<Value>(url, body === undefined ? undefined : { method: "POST", body });
      if (isCurrent) setAnswer({ key, outcome });
    }, delay);
    return () => {
      isCurrent = false;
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
