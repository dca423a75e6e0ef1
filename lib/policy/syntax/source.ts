import { nfc } from "../../base/text/unicode";
import { inMegabytes, LIMITS } from "../limits";
import { formatPath, isPolicyError, PolicyError, type Fault, type Problem } from "../problems";
import { readJson } from "./json";
import { positionFinder } from "./positions";
import { TreeBuilder, type Container } from "./tree";
import { readYaml } from "./yaml";

export type Syntax = "json" | "yaml";

/** A document's text, read into data. */
export interface Source {
  data: unknown;
  /** What is wrong with the text, though it could be read. */
  faults: Fault[];
  /** Gives faults their lines and columns, in the order of the text. */
  locate(faults: Fault[]): Problem[];
}

const DOCUMENT_TOO_LARGE = `A policy document may have ${inMegabytes(LIMITS.documentBytes)} at most.`;

/** With no syntax named, text that opens with a bracket is tried as JSON first. */
export function readSource(marked: string, syntax?: Syntax): Source {
  if (marked.length > LIMITS.documentBytes)
    throw new PolicyError("too_large", [{ path: "", message: DOCUMENT_TOO_LARGE }]);
  const text = marked.replace(/^\ufeff+/, "");
  if (syntax) return readWith(syntax === "json" ? readJson : readYaml, text);
  if (!/^\s*[{[]/.test(text)) return readWith(readYaml, text);
  try {
    return readWith(readJson, text);
  } catch (error) {
    // Only YAML has unquoted keys. Anything else was meant as JSON, and its error is the useful one.
    if (isPolicyError(error) && error.kind === "unreadable" && /^\s*\{\s*[^\s"]/.test(text))
      return readWith(readYaml, text);
    throw error;
  }
}

function readWith(read: (tree: TreeBuilder) => void, text: string): Source {
  const tree = new TreeBuilder(text);
  read(tree);
  return {
    data: tree.root,
    faults: tree.repeats,
    locate(faults) {
      const placed = new TreeBuilder(text, new Map());
      read(placed);
      const positionOf = positionFinder(text);
      return faults
        .map((fault) => ({ fault, offset: offsetOf(fault, placed) }))
        .sort((left, right) => left.offset - right.offset)
        .map(({ fault, offset }) => ({ path: formatPath(fault.path), message: fault.message, ...positionOf(offset) }));
    },
  };
}

/** The offset of as much of the path as the text has. */
function offsetOf(fault: Fault & { offset?: number }, tree: TreeBuilder): number {
  if (fault.offset !== undefined) return fault.offset;
  let node = tree.root;
  let place = { key: tree.rootOffset, value: tree.rootOffset };
  for (const step of fault.path) {
    const children = tree.places!.get(node as Container);
    const written = children?.has(step) ? step : [...(children?.keys() ?? [])].find((key) => nfc(String(key)) === step);
    if (written === undefined) return Math.max(0, place.key);
    place = children!.get(written)!;
    node = (node as Record<string | number, unknown>)[written];
  }
  if (fault.atKey) return place.key;
  const { text = "", offset = 0 } = fault.within ?? {};
  // Escapes and folded lines shift the text; then the rule's start is the best place there is.
  return Math.max(0, place.value + (tree.text.startsWith(text.slice(0, offset), place.value) ? offset : 0));
}
