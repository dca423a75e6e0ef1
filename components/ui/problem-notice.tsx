import { count } from "@/lib/base/text/phrases";
import type { ProblemDocument } from "@/lib/http/problem";
import type { Problem } from "@/lib/policy/problems";
import { Code } from "./card";
import { Notice } from "./notice";

export function ProblemNotice({ problem }: { problem: ProblemDocument }) {
  const errors = problem.errors as Problem[] | undefined;
  if (!errors) return <Notice kind="error">{problem.detail}</Notice>;
  return (
    <Notice kind="error" title={`${count(errors.length, "problem")} found. Nothing was changed.`}>
      <ul tabIndex={0} aria-label="Problems" className="max-h-72 space-y-1.5 overflow-y-auto">
        {errors.map(({ line, column, path, message }, index) => (
          <li key={index}>
            {(line || path) && (
              <span className="block text-xs text-muted">
                {line && `Line ${line}, column ${column} `}
                <Code>{path}</Code>
              </span>
            )}
            {message}
          </li>
        ))}
      </ul>
    </Notice>
  );
}
