"use client";

import { useState } from "react";
import type { Mining } from "@/lib/analysis/mining/mined-roles";
import { minimalityInWords, outcomeInWords } from "@/lib/analysis/mining/words";
import { count } from "@/lib/base/text/phrases";
import type { MiningResult } from "@/lib/operations/imports/mine-roles";
import { useLeaveGuard } from "../forms/use-leave-guard";
import { RoleLink } from "../names/names";
import { withChanges, type QueryState } from "../table/use-query";
import { Muted } from "../ui/card";
import { Notice } from "../ui/notice";
import { Matrices } from "./matrices";
import { MinedRoleTable } from "./mined-role-table";
import { NearMisses } from "./near-misses";
import { OpenAsDraft } from "./open-as-draft";
import { useChoices } from "./use-choices";

export function MinedRoles({ mining, mayDraft }: { mining: MiningResult; mayDraft: boolean }) {
  const choices = useChoices(mining);
  useLeaveGuard(choices.hasEdits);
  // The result lives only in this page, so its table keeps no state in the URL.
  const [text, setText] = useState("");
  const state: QueryState = {
    query: new URLSearchParams(text),
    update: (changes) => setText((current) => withChanges(current, changes)),
    isPending: false,
  };
  const opened = state.query.get("open");
  if (mining.proposals.length === 0)
    return (
      <>
        <Notice title="There is nothing to mine">No role that could be replaced gives anybody anything.</Notice>
        <LeftAlone mining={mining} />
      </>
    );
  return (
    <>
      <Notice kind="success" title={outcomeInWords(mining)}>
        <p>
          {mining.replaced.length > 0 && `They take the place of ${count(mining.replaced.length, "role")}. `}
          {minimalityInWords(mining)}
        </p>
      </Notice>
      <LeftAlone mining={mining} />
      <Matrices mining={mining} choices={choices} picked={opened === null ? undefined : Number(opened)} />
      <NearMisses mining={mining} names={choices.names} />
      <MinedRoleTable mining={mining} choices={choices} state={state} />
      <OpenAsDraft mining={mining} choices={choices} mayDraft={mayDraft} />
    </>
  );
}

function LeftAlone({ mining }: { mining: Mining }) {
  const roles = mining.untouched.filter(({ reason }) => reason);
  if (roles.length === 0) return null;
  return (
    <details className="rounded-lg border bg-surface">
      <summary className="px-4 py-2.5 font-semibold">{count(roles.length, "role is", "roles are")} left alone</summary>
      <ul className="max-h-80 space-y-1.5 overflow-y-auto border-t px-4 py-3">
        {roles.map(({ name, reason }) => (
          <li key={name} className="wrap-anywhere">
            <RoleLink layer="static" name={name} /> <Muted>{reason}</Muted>
          </li>
        ))}
      </ul>
    </details>
  );
}
