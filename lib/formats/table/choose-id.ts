import { quote } from "../../base/text/phrases";
import { fold, HEADERS, PLAIN_IDS } from "./headers";
import type { Column } from "./layout";
import type { Table } from "./table";

/** Of a staff list's columns that could be the id, the one that is. */
export function chooseIdColumn(table: Table): Column | undefined {
  const { known, base, rows } = table;
  const open = table.open();
  const candidates = [...PLAIN_IDS, ...(known?.ids ?? []), ...HEADERS.id].flatMap(
    (name) => open.find(({ label }) => fold(label) === name) ?? [],
  );
  const filled = [...new Set(candidates)].filter(({ samples }) => samples.length > 0);
  const isPlain = !known && filled[0] && PLAIN_IDS.includes(fold(filled[0].label));
  if (isPlain || filled.length < 2) return filled[0] ?? (rows.length === 0 ? candidates[0] : undefined);

  // Another id would make everyone anew, and leave the stored leavers enabled.
  const stored = filled.map(({ index }) => rows.filter(({ cells }) => base.user.has(cells[index] ?? "")).length);
  if (Math.max(...stored) > 0) return filled[stored.indexOf(Math.max(...stored))];

  const complete = filled.find(({ index }) => rows.every(({ cells }) => cells[index]));
  if (complete && complete !== filled[0])
    table.report.notes.push(`The column ${quote(filled[0]!.header)} is not the id, because some rows have none.`);
  return complete ?? filled[0];
}
