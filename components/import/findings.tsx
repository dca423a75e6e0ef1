import type { FileProblem } from "@/lib/formats/report";
import { Notice } from "../ui/notice";
import { ProblemNotice } from "../ui/problem-notice";

export function Remarks({ title, kind, items }: { title: string; kind: "info" | "warning"; items: string[] }) {
  if (items.length === 0) return null;
  return (
    <Notice kind={kind} title={title}>
      <ul tabIndex={0} aria-label={title} className="max-h-96 list-disc space-y-0.5 overflow-y-auto pl-4">
        {items.map((item, index) => (
          <li key={index}>{item}</li>
        ))}
      </ul>
    </Notice>
  );
}

export function FileProblems({ problems }: { problems: FileProblem[] }) {
  if (problems.length === 0) return null;
  const errors = problems.map(({ file, path, cause, message, ...rest }) => ({
    ...rest,
    message: cause ?? message,
    path: [file, path].filter(Boolean).join(": "),
  }));
  return <ProblemNotice problem={{ type: "about:blank", title: "Invalid", status: 422, detail: "", errors }} />;
}
