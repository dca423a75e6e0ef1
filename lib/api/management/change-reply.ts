import { z } from "zod";
import { previewAsJson } from "../../analysis/impact/preview";
import type { ChangeResult } from "../../operations/policy/apply-change";
import { TALLIES } from "../../operations/schemas/changes";
import { PREVIEW } from "../../operations/schemas/preview";
import type { Reply } from "./route";

const WRITE_RESULT = PREVIEW.partial()
  .extend({ revision: z.int(), changes: TALLIES, dryRun: z.boolean().optional() })
  .meta({
    id: "WriteResult",
    description:
      "A dry run has every field. A whole document that is committed also has liftedGuards, conflicts and failedTests.",
  });

function reply({ revision, changes, notices, summary, pending, etag }: ChangeResult): Reply {
  if (!pending) return { revision, body: { revision, changes, ...(notices.length > 0 && { notices }), ...summary } };
  const pieces = previewAsJson(pending.preview, { revision, dryRun: true });
  return { revision, etag, stream: { mediaType: "application/json", pieces } };
}

/** How every route that changes the policy answers. */
export const ANSWERS_A_CHANGE = { reply, output: { schema: WRITE_RESULT } };
