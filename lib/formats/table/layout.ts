import type { AttributeType } from "../../rules/attributes";
import type { TableKind } from "../kinds";

export const IGNORE = "ignore";

/** A table may have several of these. The last two say what a plain "yes" means, where the header does not. */
export const STATUS_FIELDS = ["status", "enabled", "disabled"] as const;

export const FIELD_IN_WORDS = {
  id: "id",
  name: "name",
  status: "status",
  enabled: "status (yes is enabled)",
  disabled: "status (yes is disabled)",
  leaving: "leaving date",
  user: "user",
  role: "role",
  type: "object type",
  operation: "operation",
  from: "start of the period",
  until: "end of the period",
  through: "last day of the period",
};
export type Field = keyof typeof FIELD_IN_WORDS;

export const isStatusField = (field: string | undefined) => STATUS_FIELDS.some((status) => status === field);

export interface Column {
  index: number;
  header: string;
  /** The header without a vendor's additions, such as "[Required]". */
  label: string;
  /** Where the header is in two rows. */
  parts?: [upper: string, lower: string];
  samples: string[];
  /** A column has a field or an attribute, or neither if it is part of a matrix or was not recognised. */
  field?: Field | typeof IGNORE;
  /** Whether an option gave its meaning. */
  isChosen?: boolean;
  /** A status or a leaving date is an attribute too, if it can be, since rules may read it. */
  mayBeAttribute?: boolean;
  /** A problem names it. */
  isInQuestion?: boolean;
  attribute?: string;
  type?: AttributeType;
  /** Whether the policy has the attribute already, and so settles its type. */
  isDeclared?: boolean;
}

/** One distinct mark of a matrix, or one value of a status column. */
export interface Meaning {
  /** What the option calls it. */
  key: string;
  text: string;
  cells: number;
  /** As the option would give it. Undefined where it is not known. */
  meaning?: string;
  /** The status column, or what a footnote says of the mark. */
  about?: string;
}

/** For each answer about a mark or a column, fingerprints of what the file showed of it. */
export type Grounds = Record<"marks" | "columns", Record<string, string[]>>;

export interface Layout {
  /** 0 if there is none. */
  headerRow: number;
  /** Every cell of that row. */
  headers: string[];
  rowCount: number;
  columns: Column[];
  marks: Meaning[];
  statuses: Meaning[];
  grounds: Grounds;
}

interface Shape {
  required: Field[];
  optional: Field[];
  /** What the other columns are. Without this they are refused, since one could hold a condition or a denial. */
  rest?: "attributes" | "grid";
}

export const SHAPES: Record<TableKind, Shape> = {
  users: { required: ["id"], optional: ["name", ...STATUS_FIELDS, "leaving"], rest: "attributes" },
  objects: { required: ["id"], optional: ["type"], rest: "attributes" },
  assignments: { required: ["user", "role"], optional: ["from", "until", "through", ...STATUS_FIELDS] },
  grants: { required: ["role", "type"], optional: ["operation", ...STATUS_FIELDS] },
  matrix: { required: [], optional: ["role", "type", "operation"], rest: "grid" },
  pairs: { required: ["user", "type"], optional: ["operation", ...STATUS_FIELDS] },
};

export const fieldsOf = (kind: TableKind) => [...SHAPES[kind].required, ...SHAPES[kind].optional];
