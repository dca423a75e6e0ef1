import { isTableKind, type Outcomes } from "../../formats/kinds";
import { openImport } from "../../formats/read";
import { Report } from "../../formats/report";
import { diffPolicies } from "../../policy/changes";
import { Refusal } from "../../store/refusal";
import { own } from "../../text/json";
import type { Proposal } from "../propose";
import { getRuntime } from "../runtime";
import { recallReading } from "./last-reading";
import type { Upload } from "./upload";

export function importProposal(upload: Upload, query: URLSearchParams): Proposal {
  const { files, kind, options } = upload;
  const mode = query.get("mode") ?? "merge";
  if (!kind) throw new Refusal("invalid", "Say what kind of file this is.");
  return {
    action: mode === "replace" && !isTableKind(kind) ? "policy.replace" : "policy.merge",
    alwaysAsk: true,
    async plan(policy) {
      const known = query.has("draft") ? undefined : recallReading(upload, getRuntime().store.live.revision);
      if (known?.changes.has(mode)) return { changes: known.changes.get(mode)! };
      const opened = await openImport(files, kind, options, new Report());
      const outcome = own<Outcomes["merge"]>({ ...opened.into(policy) }, mode);
      if (!outcome) throw new Refusal("invalid", "This file cannot be imported in that way.");
      return { changes: diffPolicies(policy, outcome()) };
    },
  };
}
