import clsx from "clsx";
import { useId, type ReactNode } from "react";

interface Props {
  title?: ReactNode;
  hint?: ReactNode;
  actions?: ReactNode;
  /** Content that reaches the card's edges, such as a list with dividers. */
  flush?: boolean;
  className?: string;
  children: ReactNode;
}

export function Card({ title, hint, actions, flush, className, children }: Props) {
  const titleId = useId();
  return (
    <section
      aria-labelledby={title ? titleId : undefined}
      className={clsx("min-w-0 rounded-lg border bg-surface", className)}
    >
      {title && (
        <header className="flex min-h-11 flex-wrap items-center gap-x-3 gap-y-1 border-b px-4 py-1.5">
          <div className="min-w-0 flex-1 basis-48 py-1">
            <h2 id={titleId} className="font-semibold">
              {title}
            </h2>
            {hint && <p className="text-xs text-muted">{hint}</p>}
          </div>
          {actions}
        </header>
      )}
      {flush ? children : <div className="p-4">{children}</div>}
    </section>
  );
}

export function Facts({ rows }: { rows: ([term: ReactNode, value: ReactNode] | false | undefined)[] }) {
  return (
    <dl className="grid grid-cols-[minmax(5rem,max-content)_minmax(0,1fr)] gap-x-6 gap-y-2">
      {rows.map(
        (row, index) =>
          row && (
            <div key={index} className="contents">
              <dt className="max-w-40 wrap-anywhere text-muted">{row[0]}</dt>
              <dd className="wrap-anywhere">{row[1]}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function Muted({ children }: { children: ReactNode }) {
  return <span className="text-muted">{children}</span>;
}

export function Code({ children }: { children: ReactNode }) {
  return <code className="font-mono text-xs wrap-anywhere">{children}</code>;
}
