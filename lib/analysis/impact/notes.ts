import { own, sameData } from "../../base/json";
import { someInWords } from "../../base/text/phrases";
import type { UserEntry } from "../../engine/directory";
import type { AttributeValue } from "../../rules/attributes";
import { namesRead } from "../../rules/expression";
import type { Way } from "../access/ways";
import type { AccessChange, SomeObjects } from "./access-change";
import { onBothSides, type Sides } from "./sides";

export const objectsInWords = ({ ids, count }: SomeObjects, most = ids.length) =>
  someInWords({ first: ids.slice(0, most), total: count });

/** "Gains car-1 and car-2." and "Loses onc-1.", as far as they apply. */
export function objectChangesInWords({ objectsGained, objectsLost }: AccessChange): string[] {
  return [
    ...(objectsGained ? [`Gains ${objectsInWords(objectsGained)}.`] : []),
    ...(objectsLost ? [`Loses ${objectsInWords(objectsLost)}.`] : []),
  ];
}

export const alteredObjectsInWords = (objects: SomeObjects) =>
  `The rule reads other stored values for ${objectsInWords(objects, 3)}.`;

const valueInWords = (value: AttributeValue | undefined) => (value === undefined ? "not set" : JSON.stringify(value));

/** For conditions that read alike and are not: what differs about the user, among the things that they read. */
export function changedReadsInWords(entries: Sides<UserEntry>, ways: Way[]): string[] {
  const rules = ways.flatMap(({ dynamic, object }) => [dynamic?.rest, object?.rest]);
  const names = new Set(rules.flatMap((rule) => (rule ? namesRead(rule) : [])));
  return [...names].flatMap((read) => {
    if (!read.startsWith("user.")) return [];
    const name = read.slice("user.".length);
    const { before, after } = onBothSides((side) => {
      const { id, attributes } = entries[side].user;
      return name === "id" ? id : own(attributes, name);
    });
    if (sameData(before, after)) return [];
    return `The user's stored ${name} was ${valueInWords(before)}, and is now ${valueInWords(after)}.`;
  });
}
