import { Refusal } from "../base/refusal";
import { quote } from "../base/text/phrases";
import { readOptions, type ReadOptions } from "../formats/options";

/** The other flags have their options' own names. */
export interface TableFlags {
  column?: string[];
  type?: string[];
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

export function optionsOf({ column, type, ...flags }: TableFlags): ReadOptions {
  return readOptions({ ...flags, columns: settingsOf("--column", column), types: settingsOf("--type", type) });
}
