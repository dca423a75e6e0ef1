import type { Choice } from "../options";

// A leading zero marks a code, not a number. Thousands may be grouped.
const FORMS = {
  point: /^-?(0|[1-9]\d*|[1-9]\d{0,2}([,'’\s]\d{3})+)(\.\d+)?(e-\d\d?|e\+\d\d?)?$/i,
  comma: /^-?(0|[1-9]\d*|[1-9]\d{0,2}([.'’\s]\d{3})+)(,\d+)?(e-\d\d?|e\+\d\d?)?$/i,
};

export const DECIMAL_MARKS = { point: ".", comma: "," };

export function parseNumber(written: string, decimal: Choice<"decimal">): number | undefined {
  const text = written.replace(/^−/, "-");
  if (!FORMS[decimal].test(text)) return undefined;
  return Number(decimal === "point" ? text.replace(/[,'’\s]/g, "") : text.replace(/[.'’\s]/g, "").replace(",", "."));
}

/** Badge, card and telephone numbers are long, or come in groups that only spaces divide. */
export const looksLikeCode = (text: string) => /^\d{12}|^\d+(\D\d{3}){5}|^\d+( \d{3}){2,}$|e\+[1-9]\d$/i.test(text);
