import { Field } from "../policy/document/field";
import { Faults, isPolicyError } from "../policy/problems";
import { readSource } from "../policy/syntax/source";
import type { Report } from "./report";

/** Reads JSON or YAML that starts at some line of a file, and reports its faults at their places in the file. */
export function readStructured(text: string, report: Report, read: (root: Field) => void, firstLine = 1): void {
  try {
    const source = readSource(text);
    const faults = new Faults();
    for (const fault of source.faults) faults.add(fault);
    faults.gather(() => read(new Field(source.data, faults)));
    faults.throwIfAny(source.locate);
  } catch (error) {
    if (!isPolicyError(error)) throw error;
    for (const { message, line, ...place } of error.problems)
      report.fail({ ...place, line: line && line + firstLine - 1 }, message);
  }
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
