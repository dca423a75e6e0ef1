import { count, joinWords } from "../base/text/phrases";
import { constantOf, type Call, type Expression } from "./expression";
import { asWritten } from "./print";

// Plain words for the functions of text and of sets. Each gives undefined for a call that is none of them.

/** Puts an argument into words. */
type Noun = (expression: Expression) => string;

/** A constant that can be said as a count of characters, parts or occurrences. */
function countIn(expression: Expression | undefined): number | undefined {
  const value = expression && constantOf(expression);
  return typeof value === "number" && value >= 0 ? value : undefined;
}

const isNoLimit = (limit: Expression) => Number(constantOf(limit)) < 0;
const isEmptyText = (expression: Expression) => constantOf(expression) === "";
const firstOf = (amount: number, thing: string) => (amount === 1 ? `first ${thing}` : `first ${count(amount, thing)}`);

function substringInWords(text: string, start: Expression, end: Expression | undefined, noun: Noun): string {
  const skipped = countIn(start);
  const last = countIn(end);
  if (skipped !== undefined && !end) return `${text} without its ${firstOf(skipped, "character")}`;
  if (skipped === 0 && last !== undefined) return `the ${firstOf(last, "character")} of ${text}`;
  if (skipped !== undefined && last === skipped + 1) return `character ${last} of ${text}`;
  if (skipped !== undefined && last !== undefined && last > skipped)
    return `characters ${skipped + 1} to ${last} of ${text}`;
  return `${text} from index ${noun(start)}${end ? ` up to index ${noun(end)}` : " on"}`;
}

function splitInWords(text: string, separator: Expression, limit: Expression | undefined, noun: Noun): string {
  const how = isEmptyText(separator) ? "into characters" : `at ${noun(separator)}`;
  const most = limit && !isNoLimit(limit) ? ` (into at most ${noun(limit)})` : "";
  return `${text} split ${how}${most}`;
}

function replaceInWords(text: string, [old, replacement, limit]: Expression[], noun: Noun): string | undefined {
  if (!old || !replacement) return undefined;
  const change = isEmptyText(replacement) ? "removed" : `replaced by ${noun(replacement)}`;
  if (!limit || isNoLimit(limit)) return `${text} with every ${noun(old)} ${change}`;
  if (countIn(limit) === 1) return `${text} with the first ${noun(old)} ${change}`;
  return `${text} with ${noun(old)} ${change} at most ${noun(limit)} times`;
}

/** What a call works out, such as "the first 3 characters of the object's id". */
export function computedInWords({ name, args: [receiver, ...rest] }: Call, nounOf: Noun): string | undefined {
  if (!receiver) return undefined;
  const noun = bracketed(nounOf);
  const [first, second] = rest;
  switch (name) {
    case "trim":
      return `${noun(receiver)} without surrounding spaces`;
    case "lowerAscii":
      return `${noun(receiver)} in lower case`;
    case "upperAscii":
      return `${noun(receiver)} in upper case`;
    case "substring":
      return first && substringInWords(noun(receiver), first, second, noun);
    case "indexOf":
      return (
        first && `the index of ${noun(first)} in ${noun(receiver)}${second ? ` from index ${noun(second)} on` : ""}`
      );
    case "replace":
      return replaceInWords(noun(receiver), rest, noun);
    case "split":
      return first && `the parts of ${splitInWords(noun(receiver), first, second, noun)}`;
    case "join":
      return `${listInWords(receiver, "and", noun)} joined ${first && !isEmptyText(first) ? `with ${noun(first)}` : "together"}`;
    case "size":
      return isSplit(receiver) ? nounOf(receiver).replace("the parts", "the number of parts") : undefined;
    case "[]": {
      const index = countIn(first);
      return isSplit(receiver) && index !== undefined
        ? nounOf(receiver).replace("the parts", `part ${index + 1}`)
        : undefined;
    }
    default:
      return undefined;
  }
}

const isSplit = (expression: Expression) => expression.kind === "call" && expression.name === "split";

/** One phrase inside another is bracketed, or it would be unclear what is done to what. */
function bracketed(noun: Noun): Noun {
  return (expression) => {
    const isPhrase = expression.kind === "call" && (expression.form === "method" || expression.name === "[]");
    return isPhrase ? `(${noun(expression)})` : noun(expression);
  };
}

/** The items of a list that is written out. */
function itemsOf(list: Expression): Expression[] | undefined {
  const written = asWritten(list);
  return written.kind === "call" && written.name === "list" ? written.args : undefined;
}

export function listInWords(list: Expression, conjunction: "and" | "or", noun: Noun): string {
  const items = itemsOf(list);
  if (!items) return noun(list);
  return items.length === 0 ? "an empty list" : joinWords(items.map(noun), conjunction);
}

const hasWrittenItems = (list: Expression) => Boolean(itemsOf(list)?.length);

function overlapInWords(list: Expression, other: Expression, negated: boolean, noun: Noun): string {
  if (itemsOf(list) && !itemsOf(other)) return overlapInWords(other, list, negated, noun);
  const subject = `${hasWrittenItems(list) ? "the list of " : ""}${listInWords(list, "and", noun)}`;
  const object = listInWords(other, "or", noun);
  if (hasWrittenItems(other)) return `${subject} ${negated ? "includes none of" : "includes any of"} ${object}`;
  return `${subject} ${negated ? "does not overlap" : "overlaps"} ${object}`;
}

function containmentInWords(list: Expression, wanted: Expression, negated: boolean, noun: Noun): string {
  const all = listInWords(wanted, "and", noun);
  if (hasWrittenItems(list))
    return `${negated ? "not each" : "each"} of ${all} is one of ${listInWords(list, "or", noun)}`;
  const quantity = itemsOf(wanted)?.length === 1 ? "" : "all of ";
  return `${listInWords(list, "and", noun)} ${negated ? "does not include" : "includes"} ${quantity}${all}`;
}

export function setTestInWords({ name, args: [list, other] }: Call, negated: boolean, noun: Noun): string | undefined {
  if (!list || !other) return undefined;
  if (name === "sets.intersects") return overlapInWords(list, other, negated, noun);
  return name === "sets.contains" ? containmentInWords(list, other, negated, noun) : undefined;
}
