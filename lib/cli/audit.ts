import { count } from "../base/text/phrases";
import { verifyLog } from "../store/verify";
import { EXIT, printJson, printLines } from "./files";
import { withStore } from "./with-store";

export async function verify(options: { head?: string; json?: boolean }): Promise<number> {
  const result = await withStore(({ db }) => verifyLog(db, options.head));
  const intact = [
    `The log is intact: ${count(result.entries, "entry", "entries")}, up to revision ${result.revision}.`,
    `Head hash: ${result.headHash}`,
  ];
  await (options.json ? printJson(result) : printLines(result.problem ? [result.problem.message] : intact));
  return result.ok ? EXIT.done : EXIT.findings;
}
