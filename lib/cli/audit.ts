import { count } from "../base/text/phrases";
import { verifyHistory } from "../operations/history/verify-history";
import { withContext } from "./context";
import { EXIT, printJson, printLines } from "./files";

export async function verify(options: { head?: string; json?: boolean }): Promise<number> {
  const result = await withContext((context) => verifyHistory(context, options), { mustExist: true });
  const intact = [
    `The log is intact: ${count(result.entries, "entry", "entries")}, up to revision ${result.revision}.`,
    `Head hash: ${result.headHash}`,
  ];
  await (options.json ? printJson(result) : printLines(result.problem ? [result.problem.message] : intact));
  return result.ok ? EXIT.done : EXIT.findings;
}
