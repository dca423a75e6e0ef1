"use client";

import { IMPORT_KINDS, isTableKind, type ImportKind } from "@/lib/formats/kinds";
import { CHOICES, type Choice } from "@/lib/formats/options";
import { Checkbox, Field, Select } from "../ui/field";
import { LazyInput } from "../ui/lazy-input";
import { ZonePicker } from "../ui/zone-picker";
import type { ImportState } from "./use-import";

const ENCODINGS: [string, string][] = [
  ["", "Automatic"],
  ["utf-8", "UTF-8"],
  ["windows-1252", "Western European (Windows-1252)"],
  ["windows-1250", "Central European (Windows-1250)"],
  ["windows-1251", "Cyrillic (Windows-1251)"],
  ["cp949", "Korean (CP949)"],
  ["shift_jis", "Japanese (Shift JIS)"],
  ["gbk", "Chinese (GBK)"],
];

const DATE_FIELDS: unknown[] = ["from", "until", "through", "leaving"];

/** What the file was taken for, and the ways to overrule that. */
export function ReadingOptions({
  state: { choices, inspection, setKind, setOptions, isForMining },
}: {
  state: ImportState;
}) {
  const { options } = choices;
  const kind = choices.kind ?? inspection?.kind;
  const columns = inspection?.layout?.columns ?? [];
  const hasDates = columns.some(({ type, field }) => type === "timestamp" || DATE_FIELDS.includes(field));
  const isText = !choices.files.some(({ name }) => /\.xlsx$/i.test(name));
  const kinds = Object.entries(IMPORT_KINDS);
  return (
    <div className="grid grid-cols-2 gap-3 md:grid-cols-4">
      <Field label="What it is" className="col-span-2 md:col-span-1">
        {(control) => (
          <Select
            {...control}
            disabled={isForMining}
            value={kind ?? ""}
            options={kind ? kinds : [["", "Not known yet"], ...kinds]}
            onValue={(value) => setKind(value as ImportKind)}
          />
        )}
      </Field>
      {isText && (
        <Field label="Encoding">
          {(control) => (
            <Select
              {...control}
              value={options.encoding ?? ""}
              options={ENCODINGS}
              onValue={(value) => setOptions({ encoding: value || undefined })}
            />
          )}
        </Field>
      )}
      {kind && isTableKind(kind) && isText && (
        <Field label="Delimiter">
          {(control) => (
            <Select
              {...control}
              value={options.delimiter ?? ""}
              options={[["", "Automatic"], ...Object.entries(CHOICES.delimiter)]}
              onValue={(value) => setOptions({ delimiter: (value || undefined) as Choice<"delimiter"> })}
            />
          )}
        </Field>
      )}
      {kind && isTableKind(kind) && (
        <Field label="Header row (0 for none)">
          {(control) => (
            <LazyInput
              {...control}
              inputMode="numeric"
              value={String(options.headerRow ?? inspection?.layout?.headerRow ?? "")}
              onValue={(value) => setOptions({ headerRow: /^\d+$/.test(value) ? Number(value) : undefined })}
            />
          )}
        </Field>
      )}
      {hasDates && (
        <Field label="Time zone of dates">
          {(control) => (
            <ZonePicker
              control={control}
              defaultLabel="The policy's"
              value={options.timezone}
              onValue={(timezone) => setOptions({ timezone })}
            />
          )}
        </Field>
      )}
      {kind === "objects" && !columns.some(({ field }) => field === "type") && (
        <Field label="Object type of all rows">
          {(control) => (
            <LazyInput
              {...control}
              value={options.objectType ?? ""}
              onValue={(value) => setOptions({ objectType: value || undefined })}
            />
          )}
        </Field>
      )}
      {kind === "casbin" && (
        <div className="col-span-2 self-end">
          <Checkbox
            label="Make every subject a user"
            hint="Otherwise, a subject that is used as a role is only a role."
            checked={options.rolesAsUsers ?? false}
            onValue={(rolesAsUsers) => setOptions({ rolesAsUsers })}
          />
        </div>
      )}
    </div>
  );
}
