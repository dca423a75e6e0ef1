export type Part = "sub" | "dom" | "obj" | "act";

export const PART_WORDS: Record<Part, string> = { sub: "subject", dom: "domain", obj: "object", act: "action" };

const USUAL_ORDER: Record<number, Part[]> = { 3: ["sub", "obj", "act"], 4: ["sub", "dom", "obj", "act"] };

const SURE_NAMES: Record<Part, RegExp> = {
  sub: /^(sub|subject|user)$/,
  dom: /^(dom|domain|tenant)$/,
  obj: /^(obj|object|res|resource)$/,
  act: /^(act|action|op|operation)$/,
};

const LIKELY_NAMES: Record<Part, RegExp> = {
  sub: /^(sub|user|role|uid|principal|actor|account)/i,
  dom: /^(dom|tenant|org|project|namespace|workspace|team|company)/i,
  obj: /^(obj|res|path|ur[il]|route|endpoint|api)/i,
  act: /^(act(?!or)|op|method|verb|perm)/i,
};

const namedPart = (field: string, names: Record<Part, RegExp>) =>
  (Object.keys(names) as Part[]).find((part) => names[part].test(field));

export const hasSureName = (field: string) => namedPart(field, SURE_NAMES) !== undefined;

/**
 * The part that each field of a request is, or undefined if they are not a subject, an object, an action and perhaps
 * a domain. A field without a sure name goes by its position or by a likely name, whichever is to be tried first.
 */
export function partsOfRequest(fields: string[], first: "position" | "name"): Map<string, Part> | undefined {
  const usual = USUAL_ORDER[fields.length];
  if (!usual) return undefined;
  const sure = fields.map((field) => namedPart(field, SURE_NAMES));
  const byPosition = sure.map((part, index) => part ?? usual[index]);
  const byName = fillByName(fields, sure, usual);
  const readings = first === "position" ? [byPosition, byName] : [byName, byPosition];
  const order = readings.find((reading) => usual.every((part) => reading.includes(part)));
  const parts = new Map<string, Part>();
  for (const [index, field] of fields.entries()) {
    const part = order?.[index];
    if (part) parts.set(field, part);
  }
  return parts.size === fields.length ? parts : undefined;
}

function fillByName(fields: string[], sure: (Part | undefined)[], usual: Part[]): (Part | undefined)[] {
  const order = [...sure];
  for (const [index, field] of fields.entries()) {
    const likely = namedPart(field, LIKELY_NAMES);
    if (!order.includes(likely)) order[index] ??= likely;
  }
  const unclaimed = usual.filter((part) => !order.includes(part));
  return order.map((part) => part ?? unclaimed.shift());
}
