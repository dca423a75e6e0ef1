import { sameData } from "../../base/json";
import { joinFew } from "../../base/text/phrases";
import type { Engine } from "../../engine/engine";
import { settingsOf } from "../../policy/model";
import { callerMaySet, describeSent, SCOPES, TYPE_IN_WORDS, type Attribute } from "../../rules/attributes";
import { bothOf, onBothSides, type Sides } from "./sides";

/** Undefined where a sent value is dropped unchecked. */
function checkOn(attribute: Attribute | undefined) {
  if (!attribute || !callerMaySet(attribute)) return undefined;
  return { type: attribute.type, values: attribute.values?.toSorted() };
}

function valuesInWords(values: readonly unknown[]): string {
  return joinFew(values.map(describeSent), 5, "or");
}

function checkInWords(name: string, { before, after }: Sides<ReturnType<typeof checkOn>>): string {
  if (!after) return `A value sent for ${name} is now ignored.`;
  if (before?.values && after.values && before.type === after.type) {
    const added = after.values.filter((value) => !before.values?.includes(value));
    const removed = before.values.filter((value) => !after.values?.includes(value));
    const sentences = [
      added.length > 0 && `Requests may now send ${valuesInWords(added)} for ${name}.`,
      removed.length > 0 && `Requests that send ${valuesInWords(removed)} for ${name} are now denied.`,
    ];
    return sentences.filter(Boolean).join(" ");
  }
  const accepted = after.values ? valuesInWords(after.values) : TYPE_IN_WORDS[after.type];
  return `A value sent for ${name} must now be ${accepted}, or the request is denied.`;
}

const MOST_TOLD = 3;

/** How the requests that are accepted at all differ. Each such difference bears on every permission of every user. */
export function changedTermsInWords(engines: Sides<Engine>): string[] {
  const sentences: string[] = [];
  const subjectTypes = onBothSides((side) => [...new Set(settingsOf(engines[side].policy).subjectTypes)].sort());
  if (!sameData(subjectTypes.before, subjectTypes.after)) {
    sentences.push(
      `The subject's type must now be ${valuesInWords(subjectTypes.after)}, where it was ${valuesInWords(subjectTypes.before)}.`,
    );
  }
  for (const scope of SCOPES) {
    const declared = onBothSides((side) => engines[side].graph.vocabulary[scope]);
    const names = new Set(bothOf(declared).flatMap((attributes) => [...attributes.keys()]));
    for (const name of [...names].sort()) {
      const checks = onBothSides((side) => checkOn(declared[side].get(name)));
      if (!sameData(checks.before, checks.after)) sentences.push(checkInWords(`${scope}.${name}`, checks));
    }
  }
  if (sentences.length <= MOST_TOLD + 1) return sentences;
  return [...sentences.slice(0, MOST_TOLD), `${sentences.length - MOST_TOLD} more attributes are checked differently.`];
}
