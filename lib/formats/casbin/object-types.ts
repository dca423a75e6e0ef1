import type { NarrowingLayer } from "../../policy/model";
import { HTTP_METHODS } from "./names";

type ObjectTypes = Record<string, { operations: string[] }>;

/**
 * Gives all HTTP methods to each type that has one. No role lists the added ones,
 * so they get their guard outright, and a later grant is narrowed like the others.
 */
export function withAllHttpMethods(types: ObjectTypes, guard: NarrowingLayer | undefined): ObjectTypes {
  const completed = Object.entries(types).map(([name, type]) => {
    if (!HTTP_METHODS.some((method) => type.operations.includes(method))) return [name, type];
    const operations = [...new Set([...type.operations, ...HTTP_METHODS])];
    return [name, guard ? { operations, guarded: { [guard]: operations } } : { operations }];
  });
  return Object.fromEntries(completed);
}
