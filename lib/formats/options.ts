import type { AttributeType } from "../rules/attributes";

/** The options that take one of a few values, with each value in words. */
export const CHOICES = {
  delimiter: { comma: "Commas", semicolon: "Semicolons", tab: "Tabs", bar: "Bars (|)", space: "Spaces" },
  dates: { "day-first": "Day first", "month-first": "Month first" },
  decimal: { point: "A point marks decimals", comma: "A comma marks decimals" },
  duplicates: { first: "Keep the first row", last: "Keep the last row" },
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
  headerRow?: string;
  /** The zone of dates and times that name none. */
  timezone?: string;
  /** What a column holds, by its header or number. */
  columns?: Record<string, string>;
  /** The types of new attributes, by name. */
  types?: Record<string, AttributeType>;
  rolesAsUsers?: boolean;
}
