"use client";

import { useRouter } from "next/navigation";
import { useEffect } from "react";

const INTERVAL = 2000;

/** Draws the page again every few seconds, for as long as it is rendered and in view. */
export function KeepFresh() {
  const router = useRouter();
  useEffect(() => {
    const timer = setInterval(() => document.hidden || router.refresh(), INTERVAL);
    return () => clearInterval(timer);
  }, [router]);
  return null;
}
