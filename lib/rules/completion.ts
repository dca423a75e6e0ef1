import type { Subjects } from "./builder";
import { MACROS, type Type } from "./expression";
import { accepts, FUNCTIONS, USAGES } from "./functions";
import { isList, TYPE_OF_ATTRIBUTE } from "./types";

export interface Suggestion {
  label: string;
  /** What is typed for it, where that is more than the label. */
  apply?: string;
  detail: string;
  info?: string;
  boost?: number;
}

function suggestCall(name: string): Suggestion {
  return { label: name, apply: `${name}(`, detail: "function", info: USAGES.get(name) };
}

/** All of them, where the receiver's type is not known. */
function methodsOf(receiver: Type | undefined): string[] {
  const methods = [...FUNCTIONS].filter(([, signatures]) =>
    signatures.some(
      ({ form, parameters: [first] }) => form !== "function" && first && (!receiver || accepts(first, receiver)),
    ),
  );
  const loops = !receiver || isList(receiver) ? MACROS : [];
  return [...methods.map(([name]) => name), ...loops];
}

function functionNames(): string[] {
  const functions = [...FUNCTIONS].filter(([, signatures]) => signatures.some(({ form }) => form !== "method"));
  return ["has", ...functions.map(([name]) => name)];
}

/** What may complete the run of letters and dots before the cursor, and how much of that run stays as it is. */
export function suggestionsFor(word: string, subjects: Subjects): { kept: number; options: Suggestion[] } {
  const lastDot = word.lastIndexOf(".");
  const receiver = subjects.get(word.slice(0, Math.max(0, lastDot)));
  // A word that starts with its dot follows a call, an index or a literal.
  if (receiver || lastDot === 0) {
    const type = receiver && TYPE_OF_ATTRIBUTE[receiver.type];
    return { kept: lastDot + 1, options: methodsOf(type).map(suggestCall) };
  }
  const names = [...subjects].map(([label, { type, description }]) => ({
    label,
    detail: type,
    info: description,
    boost: 1,
  }));
  return { kept: 0, options: [...names, ...functionNames().map(suggestCall)] };
}
