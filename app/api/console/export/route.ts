import { tableDownload } from "@/lib/console/download";
import { guardedRoute } from "@/lib/console/guarded";
import { modelFor } from "@/lib/console/model";
import { REPORTS, type Report } from "@/lib/console/reports";
import { authorize } from "@/lib/console/viewer";
import { Refusal } from "@/lib/store/refusal";
import { own } from "@/lib/text/json";

export const GET = guardedRoute("read", async ({ url }) => {
  const query = new URL(url).searchParams;
  const name = query.get("report") ?? "";
  const report = own<Report>(REPORTS, name);
  if (!report) throw new Refusal("not_found", "There is no such report.");
  const model = await modelFor(await authorize(report.right));
  return tableDownload(model, name, query.get("format"), await report.table(model, query));
});
