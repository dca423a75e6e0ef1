import { printPolicy } from "../policy/document/write";
import { EXIT, print } from "./files";
import { withStore } from "./with-store";

export async function exportPolicy(options: { json?: boolean }): Promise<number> {
  await print(await withStore(async ({ live }) => printPolicy(live.engine.policy, options.json ? "json" : "yaml")));
  return EXIT.done;
}
