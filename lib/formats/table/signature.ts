const SIGNATURES = { zip: "504b0304", oldExcel: "d0cf11e0" };
const signatureOf = (bytes: Uint8Array) => Buffer.from(bytes.subarray(0, 4)).toString("hex");

export const isWorkbook = (bytes: Uint8Array) => Object.values(SIGNATURES).includes(signatureOf(bytes));

/** An XLS workbook, or an XLSX one with a password. */
export const isOldWorkbook = (bytes: Uint8Array) => signatureOf(bytes) === SIGNATURES.oldExcel;
