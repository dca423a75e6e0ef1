import { own } from "@/lib/base/json";
import { Refusal } from "@/lib/base/refusal";
import { tableDownload } from "@/lib/console/download";
import { guardedRoute } from "@/lib/console/guarded";
import { modelFor } from "@/lib/console/model";
import { REPORTS, type Report } from "@/lib/console/reports";
import { authorize } from "@/lib/console/viewer";

export const GET = guardedRoute("read", async ({ url }) => {
  const query = new URL(url).searchParams;
  const name = query.get("report") ?? "";
  const report = own<Report>(REPORTS, name);
  if (!report) throw new Refusal("not_found", "There is no such report.");
  const model = await modelFor(await authorize(report.right));
  return tableDownload(model, name, query.get("format"), await report.table(model, query));
});
