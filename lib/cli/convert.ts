import { policyFromAbac } from "../formats/abac";
import { printPolicy } from "../policy/document/write";
import { Refusal } from "../store/refusal";
import { EXIT, print, withText } from "./files";

export async function convert(files: string[], options: { json?: boolean }): Promise<number> {
  if (files.length !== 1) throw new Refusal("invalid", "convert --from abac takes one file.");
  await print(printPolicy(await withText(files[0]!, policyFromAbac), options.json ? "json" : "yaml"));
  return EXIT.done;
}
