"use client";

import { PencilRuler } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState, type FormEvent } from "react";
import { usersInWords } from "@/lib/analysis/mining/words";
import { count, joinFew } from "@/lib/base/text/phrases";
import type { ProblemDocument } from "@/lib/http/problem";
import type { MinedRolesDraft } from "@/lib/operations/imports/draft-mined-roles";
import type { MiningResult } from "@/lib/operations/imports/mine-roles";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { fetchJson } from "../ui/fetch-json";
import { TextField } from "../ui/field";
import { Notice } from "../ui/notice";
import { ProblemNotice } from "../ui/problem-notice";
import type { Choices } from "./use-choices";

export function OpenAsDraft({
  mining,
  choices,
  mayDraft,
}: {
  mining: MiningResult;
  choices: Choices;
  mayDraft: boolean;
}) {
  const router = useRouter();
  const [name, setName] = useState("Mined roles");
  const [state, setState] = useState<{ isBusy?: boolean; problem?: ProblemDocument }>({});
  const { loss, placed, faults } = choices;
  const misnamed = mining.proposals.filter((_, index) => faults[index]).map(({ name }) => name);

  async function open(event: FormEvent) {
    event.preventDefault();
    setState({ isBusy: true });
    const body = JSON.stringify({ name, revision: mining.revision, ...choices.rewrite() } satisfies MinedRolesDraft);
    const outcome = await fetchJson<{ id: string }>("/api/console/mine/draft", { method: "POST", body });
    if (outcome.ok) router.push(`/drafts/${outcome.value.id}?tab=impact`);
    else setState({ problem: outcome.problem });
  }

  const lostPairs = loss.reduce((sum, { permissions }) => sum + permissions.length, 0);
  const losers = loss.map(({ user }) => user);
  return (
    <Card title={`${count(placed.size, "role")} kept`} hint="Nothing is in force until the draft is published.">
      <div className="space-y-3">
        {lostPairs > 0 && (
          <Notice kind="warning" title={`The roles that you keep leave out ${count(lostPairs, "pair")}.`}>
            <p>This affects {usersInWords(mining, losers, 8)}.</p>
          </Notice>
        )}
        {mining.replaced.length > 0 && (
          <p className="max-w-3xl text-muted">
            Today’s access stays as shown. A replaced role’s rule or “all operations” no longer reaches future users or
            operations, unless a proposal carries the rule on. Open sessions lose the roles that are replaced.
          </p>
        )}
        {misnamed.length > 0 && <Notice kind="error">First settle the name of {joinFew(misnamed)}.</Notice>}
        {state.problem && <ProblemNotice problem={state.problem} />}
        {mayDraft ? (
          <form className="flex flex-wrap items-end gap-3" onSubmit={open}>
            <TextField label="Name of the draft" className="basis-72" required value={name} onValue={setName} />
            <Button type="submit" look="primary" icon={PencilRuler} disabled={state.isBusy || misnamed.length > 0}>
              Open as draft
            </Button>
          </form>
        ) : (
          <p className="text-muted">An administrator or an analyst can open them as a draft.</p>
        )}
      </div>
    </Card>
  );
}
