import { own } from "../base/json";
import { Refusal } from "../base/refusal";
import type { ExportedTable } from "../formats/exported-table";
import { TABLE_FORMATS } from "../formats/table-export";
import { inChunks } from "../jobs/slices";
import { getHeadHash } from "../operations/history/get-head-hash";
import { formatInstant } from "../rules/instant";
import type { Model } from "./model";

export function streamOf(pieces: AsyncIterable<string | Uint8Array>): ReadableStream<Uint8Array> {
  const source = pieces[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await source.next();
      if (done) controller.close();
      else controller.enqueue(typeof value === "string" ? new TextEncoder().encode(value) : value);
    },
    cancel: async () => void (await source.return?.()),
  });
}

/** A table as a file, written as it is sent. The name must be one of ours, never a user's text. */
export async function tableDownload(
  { context, revision, now, view }: Model,
  name: string,
  extension: string | null,
  table: Omit<ExportedTable, "stamp">,
): Promise<Response> {
  const format = own(TABLE_FORMATS, extension ?? "");
  if (!format) throw new Refusal("unreadable", "format must be csv, xlsx or json.");
  const stamp = {
    policyRevision: revision,
    asOf: formatInstant(now),
    ...(await getHeadHash(context, {})),
    ...(view.kind === "draft" && { draft: view.name }),
  };
  const headers = {
    "Content-Type": format.mediaType,
    "Content-Disposition": `attachment; filename="${name}-r${revision}.${extension}"`,
  };
  return new Response(streamOf(inChunks<string | Uint8Array>(format.write({ ...table, stamp }))), { headers });
}
