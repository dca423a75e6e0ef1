import { isPolicyError, type PolicyError } from "../../policy/problems";
import type { Source } from "../../policy/syntax/source";
import { piecesOf, type Piece } from "../pieces";
import { atLine, refusal } from "../report";
import { readWithMergeKeys } from "./merge-keys";
import type { Identity } from "./model";
import { isRbacKind } from "./read-object";

export type Document = Piece & ({ source: Source } | { error: PolicyError });

const TEMPLATE =
  'This is a template ({{ }}), such as a Helm chart has. Import what it renders, as "helm template" prints it.';
const TEMPLATE_LINE = /^[^#]*\{\{/;

/** The documents of a manifest, each parsed. A template is refused as a whole, since any line of it may be conditional. */
export function documentsOf(text: string): Document[] {
  return piecesOf(text).map((piece) => {
    const document = parse(piece);
    const index = piece.text.split("\n").findIndex((line) => TEMPLATE_LINE.test(line));
    if (index >= 0 && isTemplate(document)) throw refusal("invalid", TEMPLATE, atLine(piece.line + index));
    return document;
  });
}

function parse(piece: Piece): Document {
  try {
    return { ...piece, source: readWithMergeKeys(piece.text) };
  } catch (error) {
    if (!isPolicyError(error)) throw error;
    return { ...piece, error };
  }
}

/** Rendered manifests have braces too, in annotations and in the data of other kinds. */
function isTemplate(document: Document): boolean {
  return "error" in document ? document.error.kind === "unreadable" : hasTemplatedRbac(document.source.data);
}

function hasTemplatedRbac(data: unknown): boolean {
  if (Array.isArray(data)) return data.some(hasTemplatedRbac);
  const { kind, items, metadata, ...rest } = (data ?? {}) as Record<string, unknown>;
  if (items) return hasTemplatedRbac(items);
  if (!isRbacKind(String(kind)) && !String(kind).includes("{{")) return false;
  const { name, namespace, labels } = (metadata ?? {}) as Record<string, unknown>;
  return JSON.stringify([kind, name, namespace, labels, rest]).includes("{{");
}

/** What a document that could not be parsed is, if plainly no role or binding. Schemas nest deeper than we read. */
export function otherObjectIn({ text }: Piece): Identity | undefined {
  const [kind, second] = [...text.matchAll(/^kind: +["']?(\w+)/gm)].map(([, name]) => name);
  if (kind === undefined || second !== undefined || isRbacKind(kind) || kind.endsWith("List")) return undefined;
  const [, metadata = ""] = text.split(/^metadata:/m, 2);
  const [, name = ""] = /^ {2}name: +["']?([^\s"']+)/m.exec(metadata) ?? [];
  return { kind, name };
}
