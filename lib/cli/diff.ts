import { previewAsJson, previewInSteps } from "../analysis/impact/preview";
import { finish } from "../base/work";
import { diffPolicies } from "../policy/changes";
import { EXIT, loadEngine, printPieces, type DocumentFlags } from "./files";
import { previewLines } from "./report";

export async function diff(
  older: string,
  newer: string,
  options: DocumentFlags & { at?: string; json?: boolean },
): Promise<number> {
  const before = await loadEngine(older, options);
  const after = await loadEngine(newer, options);
  const preview = finish(
    previewInSteps(before, after, { changes: diffPolicies(before.policy, after.policy) }, before.clock()),
  );
  await printPieces(options.json ? previewAsJson(preview) : previewLines(preview));
  return EXIT.done;
}
