import { isTableKind, type Outcomes } from "../../formats/kinds";
import { openImport } from "../../formats/read";
import { Report } from "../../formats/report";
import { diffPolicies } from "../../policy/changes";
import { Refusal } from "../../store/refusal";
import { own } from "../../text/json";
import type { Proposal } from "../propose";
import type { Upload } from "./upload";

export async function importProposal({ files, kind, options }: Upload, mode: string): Promise<Proposal> {
  const opened = await openImport(files, kind, options, new Report());
  return {
    action: mode === "replace" && !isTableKind(opened.kind) ? "policy.replace" : "policy.merge",
    alwaysAsk: true,
    plan(policy) {
      const outcome = own<Outcomes["merge"]>({ ...opened.into(policy) }, mode);
      if (!outcome) throw new Refusal("invalid", "This file cannot be imported in that way.");
      return { changes: diffPolicies(policy, outcome()) };
    },
  };
}
