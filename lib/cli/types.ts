import type { Engine } from "../engine/engine";
import { printTypeScript, requestTermsOf } from "../formats/typescript";
import { EXIT, loadEngine, print, printJson, type DocumentFlags } from "./files";

/** Loaded only now, since a file needs no database. */
async function storedEngine(): Promise<Engine> {
  const { withContext } = await import("./context");
  return withContext(async ({ store }) => store.live.engine);
}

export async function printTypes(
  file: string | undefined,
  options: DocumentFlags & { json?: boolean },
): Promise<number> {
  const terms = requestTermsOf(file === undefined ? await storedEngine() : await loadEngine(file, options));
  await (options.json ? printJson(terms) : print(printTypeScript(terms)));
  return EXIT.done;
}
