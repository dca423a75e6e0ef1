import { createHash } from "node:crypto";

/** Stands for someone's text in a key or a name: its length is fixed, and it does not show the text. */
export const digestOf = (text: string) => createHash("sha256").update(text).digest("hex");
