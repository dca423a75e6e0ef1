"use client";

import { useRouter } from "next/navigation";
import { VIEW_COOKIE, VIEW_PARAMETER } from "@/lib/console/view";
import { mayLeave } from "../forms/use-leave-guard";

export function rememberView(token: string): void {
  document.cookie = `${VIEW_COOKIE}=${encodeURIComponent(token)}; path=/; samesite=lax`;
}

/** Moves to the live policy, a draft or the past, on this page or another. */
export function useOpenView() {
  const router = useRouter();
  return (token: string, href = location.href) => {
    if (!mayLeave()) return;
    const url = new URL(href, location.href);
    url.searchParams.set(VIEW_PARAMETER, token);
    rememberView(token);
    router.push(url.pathname + url.search);
  };
}
