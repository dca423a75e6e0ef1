import { define, isRecord } from "../../base/json";
import { quote } from "../../base/text/phrases";
import type { Fault, Path } from "../../policy/problems";
import { readSource, type Source } from "../../policy/syntax/source";

const MERGE_KEY = "<<";
const PLAIN_MERGE_KEY = /(?<![^\s{,])<<(?= ?:\s)/g;

/** Policy documents may not use YAML's merge keys, but manifests do. Quoted, they pass the parser as ordinary keys. */
export function readWithMergeKeys(text: string): Source {
  const quoted = text.replace(PLAIN_MERGE_KEY, `"${MERGE_KEY}"`);
  const source = readSource(quoted);
  if (quoted !== text) mergeWithin(source.data, [], source.faults);
  return source;
}

function mergeWithin(value: unknown, path: Path, faults: Fault[]): void {
  if (!isRecord(value) && !Array.isArray(value)) return;
  for (const [key, child] of Object.entries(value))
    mergeWithin(child, [...path, Array.isArray(value) ? Number(key) : key], faults);
  if (isRecord(value) && Object.hasOwn(value, MERGE_KEY)) merge(value, path, faults);
}

function merge(mapping: Record<string, unknown>, path: Path, faults: Fault[]): void {
  const bases = [mapping[MERGE_KEY]].flat().filter(isRecord);
  const keys = Object.keys(mapping);
  const earlierKeys = keys.slice(0, keys.indexOf(MERGE_KEY));
  for (const [key, value] of bases.flatMap((base) => Object.entries(base))) {
    if (!Object.hasOwn(mapping, key)) define(mapping, key, value);
    if (!earlierKeys.includes(key)) continue;
    const message = `${quote(key)} stands before a merge key (<<) that gives it too. YAML readers differ on which counts.`;
    faults.push({ path: [...path, key], message, atKey: true });
  }
  delete mapping[MERGE_KEY];
}
