import { Field } from "../policy/document/field";
import { Faults } from "../policy/problems";
import { ATTRIBUTE_TYPES, type AttributeType } from "../rules/attributes";

/** The options that take one of a few values, with each value in words. */
export const CHOICES = {
  delimiter: { comma: "Commas", semicolon: "Semicolons", tab: "Tabs", bar: "Bars (|)", space: "Spaces" },
  dates: { "day-first": "Day first", "month-first": "Month first" },
  decimal: { point: "A point marks decimals", comma: "A comma marks decimals" },
  duplicates: { first: "Keep the first row", last: "Keep the last row" },
  status: { disabled: "Disabled", enabled: "Enabled" },
} as const;

export type Choice<Option extends keyof typeof CHOICES> = keyof (typeof CHOICES)[Option];

/** What settles a file that can be read in more than one way. Each is a flag of the command too. */
export interface ReadOptions {
  encoding?: string;
  delimiter?: Choice<"delimiter">;
  dates?: Choice<"dates">;
  decimal?: Choice<"decimal">;
  duplicates?: Choice<"duplicates">;
  sheet?: string;
  /** 0 says that there is no header. */
  headerRow?: number;
  /** The zone of dates and times that name none. */
  timezone?: string;
  /** By header or number: a field, "ignore", an attribute, or "" for an attribute named after the header. */
  columns?: Record<string, string>;
  /** The types of new attributes, by name. */
  types?: Record<string, AttributeType>;
  /** By a matrix's mark: "yes", "no", or operations with commas between them. */
  marks?: Record<string, string>;
  /** By a status column's value, or by "HEADER:VALUE". */
  statuses?: Record<string, Choice<"status">>;
  /** The present instant. Without it, every leaving date has passed. */
  at?: string;
  /** For a list of objects with no column of types. */
  objectType?: string;
  rolesAsUsers?: boolean;
  /** Which realm of a Keycloak export that has several. */
  realm?: string;
}

const oneOf =
  <Key extends string>(choices: Record<Key, string>) =>
  (field: Field) =>
    field.oneOf(Object.keys(choices) as Key[]);
const each =
  <Value>(read: (field: Field) => Value | undefined) =>
  (field: Field) =>
    Object.fromEntries(field.entries().map(([name, item]) => [name, read(item)!]));

const READERS: { [Option in keyof Required<ReadOptions>]: (field: Field) => ReadOptions[Option] } = {
  encoding: (field) => field.name(),
  delimiter: oneOf(CHOICES.delimiter),
  dates: oneOf(CHOICES.dates),
  decimal: oneOf(CHOICES.decimal),
  duplicates: oneOf(CHOICES.duplicates),
  sheet: (field) => field.name(),
  headerRow: (field) => (/^\d+$/.test(String(field.value)) ? Number(field.value) : field.count()),
  timezone: (field) => field.timezone(),
  columns: each((field) => field.text()),
  types: each((field) => field.oneOf(ATTRIBUTE_TYPES)),
  marks: each((field) => field.name()),
  statuses: each(oneOf(CHOICES.status)),
  at: (field) => field.instant(),
  objectType: (field) => field.name(),
  rolesAsUsers: (field) => field.boolean(),
  realm: (field) => field.name(),
};

/** Checks options that come from outside. */
export function readOptions(sent: unknown): ReadOptions {
  const faults = new Faults();
  const names = Object.keys(READERS) as (keyof ReadOptions)[];
  const fields = new Field(sent, faults).fields(names);
  const options = names.flatMap((name) => (fields.get(name) ? [[name, READERS[name](fields.get(name)!)]] : []));
  faults.throwIfAny();
  return Object.fromEntries(options);
}
