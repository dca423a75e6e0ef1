import type { Right } from "../auth/rights";
import type { ExportedTable } from "../formats/table-export";
import type { Model } from "./model";
import { impactCells, requireImpact } from "./review";

export interface Report {
  right: Right;
  table(model: Model, query: URLSearchParams): Omit<ExportedTable, "stamp"> | Promise<Omit<ExportedTable, "stamp">>;
}

/** All that can be downloaded as a table. Each takes the parameters of its page, less the paging. */
export const REPORTS = {
  impact: {
    right: "read",
    table: (_, query) => ({
      columns: ["effect", "user", "name", "type", "operation", "before", "after"],
      rows: impactCells(requireImpact(query.get("id"))),
    }),
  },
} satisfies Record<string, Report>;
