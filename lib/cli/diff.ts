import { previewAsJson, previewOf } from "../analysis/preview";
import { diffPolicies } from "../policy/changes";
import { finish } from "../text/work";
import { EXIT, loadEngine, printPieces } from "./files";
import { previewLines } from "./report";

export async function diff(older: string, newer: string, options: { at?: string; json?: boolean }): Promise<number> {
  const [before, after] = [await loadEngine(older, options.at), await loadEngine(newer, options.at)];
  const preview = finish(
    previewOf(before, after, { changes: diffPolicies(before.policy, after.policy) }, before.clock()),
  );
  await printPieces(options.json ? previewAsJson(preview) : previewLines(preview));
  return EXIT.done;
}
