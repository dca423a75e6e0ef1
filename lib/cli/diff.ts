import { previewAsJson, previewOf } from "../analysis/preview";
import { diffPolicies } from "../policy/changes";
import { finish } from "../text/work";
import { EXIT, loadEngine, printPieces, type DocumentFlags } from "./files";
import { previewLines } from "./report";

export async function diff(
  older: string,
  newer: string,
  options: DocumentFlags & { at?: string; json?: boolean },
): Promise<number> {
  const [before, after] = [await loadEngine(older, options), await loadEngine(newer, options)];
  const preview = finish(
    previewOf(before, after, { changes: diffPolicies(before.policy, after.policy) }, before.clock()),
  );
  await printPieces(options.json ? previewAsJson(preview) : previewLines(preview));
  return EXIT.done;
}
