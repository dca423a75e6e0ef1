"use client";

import dynamic from "next/dynamic";
import { useMemo, useState } from "react";
import { vocabularyOf, type Attribute, type Layer } from "@/lib/rules/attributes";
import { groupOf, groupToCel, subjectsFor, UNFINISHED, type Group } from "@/lib/rules/builder";
import { checkRule } from "@/lib/rules/check";
import { ruleInWords } from "@/lib/rules/words";
import { Card } from "../ui/card";
import { Notice } from "../ui/notice";
import { Segments } from "../ui/segments";
import { LiveMatches } from "./live-matches";
import { GroupEditor } from "./rule-builder";

const CelEditor = dynamic(() => import("./cel-editor"), {
  ssr: false,
  loading: () => <div className="h-22 rounded-md border border-edge" />,
});

const HINTS: Record<Layer, string> = {
  static: "Whoever matches it holds the role, without being assigned.",
  dynamic: "The role holds only while this is true of the user and the request.",
  object: "The role covers only the objects of which this is true.",
};

interface Props {
  layer: Layer;
  attributes: readonly Attribute[];
  /** Empty for no rule. */
  source: string;
  /** The object types that the role lists. */
  types: string[];
  /** The server's, from the last attempt to save. */
  error?: string;
  onSource(source: string): void;
}

/** The text is what is saved. The builder rewrites it only when something is changed there. */
export function RuleEditor({ layer, attributes, source, types, error, onSource }: Props) {
  const vocabulary = useMemo(() => vocabularyOf(attributes), [attributes]);
  const subjects = useMemo(() => subjectsFor(layer, vocabulary), [layer, vocabulary]);
  const check = (text: string) => (text.trim() === "" ? undefined : checkRule(text, layer, vocabulary));
  const { expression, problems } = check(source) ?? {};
  const asGroup = (): Group | undefined =>
    expression ? groupOf(expression, subjects) : problems ? undefined : { join: "and", negated: false, items: [] };
  const [built, setBuilt] = useState(() => ({ group: asGroup(), source }));
  const [wantsBuilder, setWantsBuilder] = useState(built.group !== undefined);
  const group = wantsBuilder ? (built.source === source ? built.group : asGroup()) : undefined;
  const fault =
    group && source.includes(UNFINISHED) && problems
      ? "Give each condition its value."
      : problems?.map(({ message }) => message).join(" ");

  function setGroup(next: Group) {
    setBuilt({ group: next, source: groupToCel(next, subjects) });
    onSource(groupToCel(next, subjects));
  }
  const modes = (
    <Segments
      label="How to edit the rule"
      value={group ? "builder" : "cel"}
      options={[
        ["builder", "Builder"],
        ["cel", "CEL"],
      ]}
      onValue={(mode) => setWantsBuilder(mode === "builder")}
    />
  );
  return (
    <Card title="Rule" hint={HINTS[layer]} actions={modes}>
      <div className="space-y-3">
        {wantsBuilder && !group && (
          <Notice>
            {problems
              ? "Mend the rule first. Until then it stays as text."
              : "The builder cannot show this rule, so it stays as text, unchanged."}
          </Notice>
        )}
        {group ? (
          <GroupEditor group={group} subjects={subjects} label="Conditions" onGroup={setGroup} />
        ) : (
          <CelEditor
            initial={source}
            subjects={subjects}
            problemsIn={(text) => check(text)?.problems ?? []}
            onSource={(text) => (setWantsBuilder(false), onSource(text))}
          />
        )}
        {fault && (
          <p role={error ? "alert" : "status"} className={`text-xs ${group && !error ? "text-muted" : "text-deny"}`}>
            {fault}
          </p>
        )}
        {expression && (
          <div role="status" aria-label="What the rule means" className="space-y-1 rounded-lg bg-sunken px-3 py-2.5">
            <p className="wrap-anywhere">True when {ruleInWords(expression)}.</p>
            <LiveMatches layer={layer} rule={source} types={types} />
            {error && <p className="text-xs text-muted">The last attempt to save said: {error}</p>}
          </div>
        )}
      </div>
    </Card>
  );
}
