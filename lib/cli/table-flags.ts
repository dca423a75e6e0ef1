import { writeFile } from "node:fs/promises";
import { isRecord } from "../base/json";
import { Refusal } from "../base/refusal";
import { messageOf, quote } from "../base/text/phrases";
import { isTableKind, type ImportKind, type InputFile } from "../formats/kinds";
import { readOptions, type ReadOptions } from "../formats/options";
import type { Report } from "../formats/report";
import { findMapping, mappingOf, type Mapping } from "../formats/table/mappings";
import { withSource } from "./files";

/** The other flags have their options' own names. */
export interface TableFlags {
  column?: string[];
  type?: string[];
  mark?: string[];
  status?: string[];
  mapping?: string;
  saveMapping?: string;
}

function settingsOf(flag: string, settings: string[] = []): Record<string, string> {
  return Object.fromEntries(
    settings.map((setting) => {
      const [, key, value = ""] = /^(.+)=(.+)$/s.exec(setting) ?? [];
      if (!key) throw new Refusal("invalid", `${flag} takes NAME=VALUE, not ${quote(setting)}.`);
      return [key, value];
    }),
  );
}

function readMapping(file: string, kind: ImportKind): Promise<Mapping> {
  return withSource(file, {}, ({ data }) => {
    if (!isRecord(data) || !Array.isArray(data.headers) || !isRecord(data.options))
      throw new Refusal("invalid", `${file} is not a mapping. Make one with --save-mapping.`);
    if (data.kind !== kind || !isTableKind(kind))
      throw new Refusal("invalid", `${file} is a mapping for ${quote(String(data.kind))}, not for ${quote(kind)}.`);
    const groundsOf = (option: string) => {
      const saved = isRecord(data.grounds) && isRecord(data.grounds[option]) ? data.grounds[option] : {};
      return Object.fromEntries(Object.entries(saved).map(([key, shown]) => [key, [shown].flat().map(String)]));
    };
    const grounds = { marks: groundsOf("marks"), columns: groundsOf("columns") };
    return { kind, headers: data.headers.map(String), options: readOptions(data.options), grounds };
  });
}

async function savedOptions(file: string | undefined, kind: ImportKind, table: InputFile): Promise<ReadOptions> {
  if (file === undefined) return {};
  const found = await findMapping(table.bytes, [await readMapping(file, kind)]);
  if (found) return found.options;
  throw new Refusal("invalid", `${table.name} does not have the header that ${file} was made for.`);
}

/** Runs a reader with what the flags say, over what a saved mapping says. Once it has succeeded, that may be saved. */
export async function withOptions<Result>(
  { column, type, mark, status, mapping, saveMapping, ...flags }: TableFlags,
  { kind, files, report }: { kind: ImportKind; files: InputFile[]; report: Report },
  read: (options: ReadOptions) => Promise<Result>,
): Promise<Result> {
  const saved = await savedOptions(mapping, kind, files[0]!);
  const options = readOptions({
    at: new Date().toISOString(),
    ...JSON.parse(JSON.stringify(saved)),
    ...flags,
    columns: { ...saved.columns, ...settingsOf("--column", column) },
    types: { ...saved.types, ...settingsOf("--type", type) },
    marks: { ...saved.marks, ...settingsOf("--mark", mark) },
    statuses: { ...saved.statuses, ...settingsOf("--status", status) },
  });
  const result = await read(options);
  if (saveMapping === undefined) return result;

  const confirmed = isTableKind(kind) && mappingOf(kind, report.layout, options);
  if (!confirmed) throw new Refusal("invalid", "Only a table with a header has a mapping to save.");
  await writeFile(saveMapping, `${JSON.stringify(confirmed, null, 2)}\n`).catch((error) => {
    throw new Refusal("invalid", `Cannot write ${saveMapping}: ${messageOf(error)}.`);
  });
  return result;
}
