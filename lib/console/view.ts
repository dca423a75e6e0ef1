/**
 * Which policy the console shows: "live", "draft:ID", "revision:12", "at:INSTANT" or "decision:ID".
 * The URL's parameter comes first, and then the cookie, which carries the choice from page to page.
 */
export const VIEW_PARAMETER = "view";
export const VIEW_COOKIE = "fa-rbac-view";

export type View = { token: string } & (
  | { kind: "live"; lost?: string }
  | { kind: "draft"; id: string; name: string; changes: number; clashes: number; isBroken: boolean }
  | { kind: "past"; revision: number; at: string; isSimulatorOnly: boolean }
);
