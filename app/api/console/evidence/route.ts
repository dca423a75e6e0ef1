import { XLSX_MEDIA_TYPE } from "@/lib/base/media-types";
import { consoleRoute } from "@/lib/console/adapters";
import { streamOf } from "@/lib/console/download";
import { inChunks } from "@/lib/jobs/slices";
import { exportEvidence } from "@/lib/operations/reviews/export-evidence";

export const GET = consoleRoute(exportEvidence, async ({ context, query }) => {
  const { fileName, pieces } = await exportEvidence(context, { id: query.get("id") ?? "" });
  const headers = { "Content-Type": XLSX_MEDIA_TYPE, "Content-Disposition": `attachment; filename="${fileName}"` };
  return new Response(streamOf(inChunks(pieces)), { headers });
});
