import type { AttributeType } from "../../rules/attributes";
import type { TableKind } from "../kinds";
import type { Field } from "./headers";

export const IGNORE = "ignore";

export interface Column {
  index: number;
  header: string;
  samples: string[];
  /** A column has a field or an attribute, or neither if it is part of a matrix or was not recognised. */
  field?: Field | typeof IGNORE;
  attribute?: string;
  type?: AttributeType;
  /** Whether the policy has the attribute already, and so settles its type. */
  isDeclared?: boolean;
}

export interface Layout {
  /** 0 if there is none. */
  headerRow: number;
  rowCount: number;
  columns: Column[];
}

export const FIELD_IN_WORDS: Record<Field, string> = {
  id: "id",
  name: "name",
  disabled: "disabled flag",
  user: "user",
  role: "role",
  type: "object type",
  operation: "operation",
  from: "start of the period",
  until: "end of the period",
};

interface Shape {
  required: Field[];
  optional: Field[];
  /** What the other columns are. Without this they are refused, since one could hold a condition or a denial. */
  rest?: "attributes" | "grid";
}

export const SHAPES: Record<TableKind, Shape> = {
  users: { required: ["id"], optional: ["name", "disabled"], rest: "attributes" },
  objects: { required: ["id"], optional: ["type"], rest: "attributes" },
  assignments: { required: ["user", "role"], optional: ["from", "until"] },
  grants: { required: ["role", "type"], optional: ["operation"] },
  matrix: { required: [], optional: ["role", "type", "operation"], rest: "grid" },
  pairs: { required: ["user", "type"], optional: ["operation"] },
};

export const fieldsOf = (kind: TableKind) => [...SHAPES[kind].required, ...SHAPES[kind].optional];
