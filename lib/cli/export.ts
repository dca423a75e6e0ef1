import { exportPolicy } from "../operations/policy/export-policy";
import { withContext } from "./context";
import { EXIT, print } from "./files";

export async function printStoredPolicy({
  json,
  withoutPeople,
}: {
  json?: boolean;
  withoutPeople?: boolean;
}): Promise<number> {
  const { bytes } = await withContext((context) =>
    exportPolicy(context, { format: json ? "json" : "yaml", withoutPeople }),
  );
  await print(bytes);
  return EXIT.done;
}
