import type { Outcome } from "@/lib/console/adapters";

export const NO_CONNECTION = {
  ok: false,
  problem: {
    type: "about:blank",
    title: "No connection",
    status: 0,
    detail: "The server cannot be reached. Check the connection, and try again.",
  },
} as const;

/** Calls one of the console's routes. It never throws: a failure is an outcome like any other. */
export async function fetchJson<Value>(url: string, init?: RequestInit): Promise<Outcome<Value>> {
  try {
    const response = await fetch(url, init);
    const body = await response.json();
    return response.ok ? { ok: true, value: body } : { ok: false, problem: body };
  } catch {
    return NO_CONNECTION;
  }
}
