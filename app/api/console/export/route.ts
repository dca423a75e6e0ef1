import { own } from "@/lib/base/json";
import { Refusal } from "@/lib/base/refusal";
import { consoleRoute } from "@/lib/console/adapters";
import { tableDownload } from "@/lib/console/download";
import { openRequestedModel } from "@/lib/console/model";
import type { Report } from "@/lib/console/report";
import { REPORTS } from "@/lib/console/reports";
import { openView } from "@/lib/operations/policy/open-view";

export const GET = consoleRoute(openView, async ({ context, query }) => {
  const name = query.get("report") ?? "";
  const report = own<Report>(REPORTS, name);
  if (!report) throw new Refusal("not_found", "There is no such report.");
  const model = await openRequestedModel(context);
  return tableDownload(model, name, query.get("format"), await report(model, query));
});
