import { consoleRoute } from "@/lib/console/adapters";
import { choiceOfToken, requestedView } from "@/lib/console/model";
import { submitChange } from "@/lib/console/submission";
import { readChangeUpload, readExample } from "@/lib/console/uploads";
import { exportPolicy } from "@/lib/operations/policy/export-policy";
import { importPolicy } from "@/lib/operations/policy/import-policy";

export const GET = consoleRoute(exportPolicy, async ({ context, query }) => {
  const format = query.get("format") === "json" ? "json" : "yaml";
  const withoutPeople = query.get("withoutPeople") === "true";
  const choice = choiceOfToken(await requestedView());
  const { revision, mediaType, bytes } = await exportPolicy(context, { ...choice, format, withoutPeople });
  const disposition = `attachment; filename="${withoutPeople ? "model" : "policy"}-r${revision}.${format}"`;
  return new Response(bytes, { headers: { "Content-Type": mediaType, "Content-Disposition": disposition } });
});

export const POST = consoleRoute(importPolicy, async (call) => {
  const example = call.query.get("example");
  const bytes = example === null ? await readChangeUpload(call) : await readExample(example);
  const merge = call.query.get("merge") === "true";
  return submitChange(call, importPolicy, { document: { bytes }, merge, isExample: example !== null });
});
