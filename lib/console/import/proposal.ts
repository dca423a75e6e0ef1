import { own } from "../../base/json";
import { Refusal } from "../../base/refusal";
import type { Upload } from "../../formats/inspect";
import { isTableKind } from "../../formats/kinds";
import { unpackChangesInSteps } from "../../jobs/packing";
import { inSlices } from "../../jobs/slices";
import type { Proposal } from "../propose";
import { getRuntime } from "../runtime";
import { recallReading } from "./last-reading";

export function importProposal(upload: Upload, query: URLSearchParams): Proposal {
  const { files, kind, options } = upload;
  const mode = query.get("mode") ?? "merge";
  if (!kind) throw new Refusal("invalid", "Say what kind of file this is.");
  return {
    action: mode === "replace" && !isTableKind(kind) ? "policy.replace" : "policy.merge",
    alwaysAsk: true,
    async plan(policy, { watch, liveRevision }) {
      const known = liveRevision === undefined ? undefined : recallReading(upload, liveRevision);
      const changes =
        own(known?.changes, mode) ??
        (await getRuntime().documents.run("planImport", { kind, options, mode }, { ...watch, policy, files }));
      return { changes: await inSlices(unpackChangesInSteps(changes, policy), watch) };
    },
  };
}
