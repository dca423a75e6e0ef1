import type { RuleNode } from "@/lib/rules/explain";
import { Badge, TruthBadge } from "../ui/badge";
import { Code } from "../ui/card";

const BRANCHES = {
  and: "All of these",
  or: "Any of these",
  not: "The opposite of",
  conditional: "If, then, otherwise",
};
const CONDITIONAL_PARTS = ["if", "then", "otherwise"];

interface Props {
  node: RuleNode;
  part?: string;
  /** Below a negation, where false is what is wanted. */
  isInverted?: boolean;
}

/** A rule with the real values, and true, false or unknown at each node. */
export function RuleTree({ node: given, part, isInverted = false }: Props) {
  // A negated test is one line. Apart, the test would show a red "false" just where all is well.
  const [operand] = given.children;
  const isNegatedTest = given.kind === "not" && operand?.kind === "test";
  const node: RuleNode = isNegatedTest ? { ...given, kind: "test", children: [], values: operand.values } : given;
  return (
    <div className="min-w-0">
      <div className="flex items-start gap-2 py-0.5">
        {isInverted ? <Badge>{node.result}</Badge> : <TruthBadge truth={node.result} />}
        <div className="flex min-w-0 flex-1 flex-wrap items-baseline gap-x-3 gap-y-0.5">
          {part && <span className="text-xs text-muted">{part}</span>}
          {node.kind === "test" ? (
            <span title={node.words}>
              <Code>{node.text}</Code>
            </span>
          ) : (
            <span className="font-medium">{BRANCHES[node.kind]}</span>
          )}
          {node.values.map(({ text, value }) => (
            <span key={text} className="rounded bg-sunken px-1.5 text-xs leading-5 wrap-anywhere text-muted">
              {text} is{" "}
              <span className={value === null ? "font-medium text-ink italic" : "font-mono text-ink"}>
                {value ?? "missing"}
              </span>
            </span>
          ))}
        </div>
      </div>
      {node.children.length > 0 && (
        <ul className="ml-2.5">
          {node.children.map((child, index) => (
            <li
              key={index}
              className="relative pl-4 before:absolute before:top-0 before:left-0 before:h-3.25 before:w-3 before:rounded-bl before:border-b before:border-l before:border-edge not-last:after:absolute not-last:after:inset-y-0 not-last:after:left-0 not-last:after:border-l not-last:after:border-edge"
            >
              <RuleTree
                node={child}
                isInverted={isInverted || node.kind === "not"}
                part={node.kind === "conditional" ? CONDITIONAL_PARTS[index] : undefined}
              />
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
