import { z } from "zod";
import { isRecord } from "../../base/json";
import { isStorable, nfc, toStorable, UNSTORABLE } from "../../base/text/unicode";
import { LIMITS, nfcOfName } from "../../policy/limits";
import { LAYERS } from "../../rules/attributes";
import { parseInstant } from "../../rules/instant";

const isStorableText = z.refine<string>(isStorable, UNSTORABLE);

/** Put in NFC, like all text in the policy. */
export const text = z.string().check(isStorableText).overwrite(nfc);

export const nameOrId = z
  .string()
  .min(1, "A name or id cannot be empty.")
  .check(isStorableText)
  .overwrite(nfcOfName)
  .max(LIMITS.nameLength, `This may have ${LIMITS.nameLength} characters at most.`);

/** What cannot be stored matches nothing, and is no error. */
export const searchText = z.string().overwrite((sent) => toStorable(nfc(sent)));

/** As PostgreSQL's integers hold them. */
export const wholeNumber = z
  .int()
  .min(0, "This cannot be negative.")
  .max(2 ** 31 - 1, "This is too large.");

export const instant = z
  .string()
  .refine(
    (sent) => parseInstant(sent) !== undefined,
    "Expected an RFC 3339 instant with its zone, such as 2026-03-02T15:00:00Z.",
  )
  .meta({ format: "date-time" });

export const layer = z.enum(LAYERS);
export const names = z.array(z.string());

/** Names and values that the policy's own declarations give a meaning. It is passed on as it is, and not copied. */
export const properties = z
  .custom<Record<string, unknown>>(isRecord, "Expected a mapping of keys to values.")
  .meta({ type: "object", additionalProperties: true });

export const IDENTIFIED = z.object({ id: z.string() }).meta({ id: "Identified" });

/** A value that passes only between an operation and an adapter in the same process. No API takes or gives it. */
export const inProcess = <Value>() => z.custom<Value>().meta({ inProcess: true });

export function isInProcess(schema: z.core.$ZodType): boolean {
  const inner = schema instanceof z.ZodOptional ? schema.unwrap() : schema;
  return z.globalRegistry.get(inner)?.inProcess === true;
}

/** A part of the policy document, by its name in DOCUMENT_PARTS. The document's own reader checks it. */
export const documentPart = (part: string) => z.unknown().meta({ documentPart: part });
