import { exportPolicy } from "../operations/policy/export-policy";
import { withContext } from "./context";
import { EXIT, print } from "./files";

export async function printStoredPolicy({ json }: { json?: boolean }): Promise<number> {
  const { bytes } = await withContext((context) => exportPolicy(context, { format: json ? "json" : "yaml" }));
  await print(bytes);
  return EXIT.done;
}
