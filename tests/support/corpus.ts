import path from "node:path";
import { textOf } from "./policies";

export const corpusFile = (...parts) => path.join(process.env.FA_RBAC_CORPUS, ...parts);
export const corpusJson = (...parts) => JSON.parse(textOf(corpusFile(...parts)));
