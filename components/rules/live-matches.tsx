"use client";

import { useState } from "react";
import { count, formatNumber, someInWords } from "@/lib/base/text/phrases";
import { withQuery } from "@/lib/console/links";
import type { Matches, RuleMatches } from "@/lib/console/rule-matches";
import type { Some } from "@/lib/console/some";
import type { Layer } from "@/lib/rules/attributes";
import { useModel } from "../ui/model-context";
import { Picker } from "../ui/picker";
import { useFetched } from "../ui/use-fetched";

function MatchLines({
  matches: { of, always, sometimes },
  noun,
  unless,
}: {
  matches: Matches;
  noun: string;
  unless: string;
}) {
  const line = (verb: string, some: Some<string>, remark = "") => (
    <p>
      <b className="font-medium">
        {verb} {formatNumber(some.total)} of {count(of, noun)}
      </b>
      <span className="text-muted">
        {remark}
        {some.total > 0 && `: ${someInWords(some)}`}.
      </span>
    </p>
  );
  return (
    <>
      {(always.total > 0 || sometimes.total === 0) && line("Matches", always)}
      {sometimes.total > 0 && line("Can match", sometimes, `, depending on ${unless}`)}
    </>
  );
}

/** Whom or what a valid rule matches, as it is being written. */
export function LiveMatches({ layer, rule, types }: { layer: Layer; rule: string; types: string[] }) {
  const { view } = useModel();
  const [user, setUser] = useState<{ value: string; label: string }>();
  const body = JSON.stringify({ layer, rule, types, user: user?.value });
  const { value, problem, isPending } = useFetched<RuleMatches>(withQuery("/api/console/matches", { view }), {
    body,
    delay: 200,
  });
  if (problem) return <p className="text-deny">{problem.detail}</p>;
  if (!value) return <p className="text-muted">Finding what it matches…</p>;
  return (
    <div aria-busy={isPending} className="space-y-1 wrap-anywhere">
      {!value.users && !value.objects && (
        <p className="text-muted">It depends on the request alone, and not on who asks.</p>
      )}
      {value.users && <MatchLines matches={value.users} noun="user" unless="the request" />}
      {value.objects && (
        <MatchLines
          matches={value.objects}
          noun="stored object"
          unless={value.users && !user ? "who asks" : "the request"}
        />
      )}
      {value.objects && value.users && (
        <Picker
          control={{ "aria-label": "See the objects as one user" }}
          className="w-64!"
          noun="users"
          source={{ kind: "user" }}
          placeholder="See the objects as one user…"
          value={user?.value}
          onPick={setUser}
        >
          As {user?.label}
        </Picker>
      )}
    </div>
  );
}
