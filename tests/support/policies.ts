import { readFileSync } from "node:fs";
import { Engine } from "../../lib/engine/engine";
import { parsePolicy, policyFromData } from "../../lib/policy/document/read";

export const SMALL_HOSPITAL = "examples/small-hospital.yaml";
export const HOSPITAL = "examples/hospital.yaml";
export const MONDAY = Date.parse("2026-03-02T15:00:00Z");

export const textOf = (file) => readFileSync(file, "utf8");

/** From a document as data or as text, with a clock that stands still. */
export function engineOf(document, now = MONDAY) {
  return new Engine(typeof document === "string" ? parsePolicy(document) : policyFromData(document), () => now);
}

export function ask(user, operation, type, id = "1", more = {}) {
  return { subject: { type: "user", id: user }, action: { name: operation }, resource: { type, id }, ...more };
}

/** The error that something throws. */
export function thrownBy(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
}
