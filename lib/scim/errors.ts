import { Refusal } from "../base/refusal";

/** The kinds of bad request that RFC 7644 names in section 3.12. */
export type ScimType =
  "invalidFilter" | "invalidPath" | "invalidSyntax" | "invalidValue" | "mutability" | "noTarget" | "tooMany";

export const badRequest = (scimType: ScimType, message: string) => new Refusal("invalid", message, { scimType });

export const alreadyTaken = (message: string) => new Refusal("clash", message, { scimType: "uniqueness" });
