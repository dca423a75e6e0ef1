import { Field } from "../policy/document/field";
import { Faults, isPolicyError } from "../policy/problems";
import { readSource, type Source } from "../policy/syntax/source";
import type { Piece } from "./pieces";
import type { Report } from "./report";

/** Throws the faults that the reader finds, each with its line and column. */
export function readFields(source: Source, read: (root: Field) => void): void {
  const faults = new Faults();
  for (const fault of source.faults) faults.add(fault);
  faults.gather(() => read(new Field(source.data, faults)));
  faults.throwIfAny(source.locate);
}

/** Reports the problems of some work on a piece at their places in the whole file. */
export function inPiece(piece: Piece, report: Report, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!isPolicyError(error)) throw error;
    for (const { message, line, ...place } of error.problems)
      report.fail({ ...place, line: line && line + piece.line - 1 }, message);
  }
}

export function readStructured(piece: Piece, report: Report, read: (root: Field) => void): void {
  inPiece(piece, report, () => readFields(readSource(piece.text), read));
}

/** Another system's mapping, which may have any keys. A null counts as absent. */
export class Loose {
  private readonly fields: Map<string, Field>;

  constructor(readonly field: Field | undefined) {
    this.fields = new Map(field?.entries().filter(([, value]) => !value.isBlank));
  }

  get = (key: string) => this.fields.get(key);
  entries = () => [...this.fields];
  mapping = (key: string) => new Loose(this.get(key));
  mappings = (key: string) => (this.get(key)?.list() ?? []).map((item) => new Loose(item));
  names = (key: string) => this.get(key)?.names() ?? [];

  requireName(key: string): string | undefined {
    return this.get(key) ? this.get(key)!.name() : this.field?.fail(`"${key}" is missing.`);
  }
}
