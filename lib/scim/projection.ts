import { isEmptyRecord, isRecord, type Json, type JsonObject } from "../base/json";
import { findPart, sameName, type Definition } from "./schemas";
import { findPath } from "./syntax";

type Names = string[];

/** Which attributes an answer has (RFC 7644, 3.4.2.5). A name that no schema has selects nothing. */
export class Projection {
  private readonly wanted: Names[] | undefined;
  private readonly unwanted: Names[];

  constructor(
    private readonly resource: Definition,
    { attributes = [], excludedAttributes = [] }: { attributes?: string[]; excludedAttributes?: string[] },
  ) {
    const namesOf = (path: string) => {
      const plain = path.trim().replace(/\[.*\]/s, "");
      return findPath(resource, plain)?.map(({ definition }) => definition.name) ?? [plain];
    };
    this.wanted = attributes.length > 0 ? attributes.map(namesOf) : undefined;
    this.unwanted = excludedAttributes.map(namesOf);
  }

  /** Whether any part of this attribute is given. */
  includes(name: string): boolean {
    const isWanted = !this.wanted || this.wanted.some(([first]) => first === undefined || sameName(first, name));
    return isWanted && !below(this.unwanted, name).some(isWhole);
  }

  apply(whole: JsonObject): JsonObject {
    const always = Object.entries(whole).filter(([name]) => findPart(this.resource, name)?.returned === "always");
    const selected = select(whole, this.wanted ?? [[]], this.unwanted);
    return { ...Object.fromEntries(always), ...(isRecord(selected) && selected) };
  }
}

const isWhole = (names: Names) => names.length === 0;

function below(paths: Names[], name: string): Names[] {
  return paths.flatMap(([first, ...rest]) => (first === undefined || sameName(first, name) ? [rest] : []));
}

function select(value: Json, wanted: Names[], unwanted: Names[]): Json | undefined {
  if (wanted.length === 0 || unwanted.some(isWhole)) return undefined;
  if (wanted.some(isWhole) && unwanted.length === 0) return value;
  if (Array.isArray(value)) return value.flatMap((item) => select(item, wanted, unwanted) ?? []);
  if (!isRecord(value)) return wanted.some(isWhole) ? value : undefined;
  const parts = Object.entries(value).flatMap(([name, part]) => {
    const selected = select(part, below(wanted, name), below(unwanted, name));
    return selected === undefined ? [] : [[name, selected] as const];
  });
  const record = Object.fromEntries(parts);
  return isEmptyRecord(record) ? undefined : record;
}
