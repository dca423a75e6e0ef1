import { inMegabytes, LIMITS } from "../limits";
import { formatPath, isPolicyError, PolicyError, type Fault, type Problem } from "../problems";
import { readJson } from "./json";
import { PlaceFinder } from "./places";
import { positionFinder } from "./positions";
import { TreeBuilder, type TreeListener } from "./tree";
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

function readWith(read: (tree: TreeListener) => void, text: string): Source {
  const tree = new TreeBuilder(text);
  read(tree);
  return {
    data: tree.root,
    faults: tree.repeats,
    locate(faults) {
      const places = new PlaceFinder(text, tree.root, faults);
      read(places);
      const positionOf = positionFinder(text);
      return faults
        .map((fault) => ({ fault, offset: places.offsetOf(fault) }))
        .sort((left, right) => left.offset - right.offset)
        .map(({ fault, offset }) => ({ path: formatPath(fault.path), message: fault.message, ...positionOf(offset) }));
    },
  };
}
