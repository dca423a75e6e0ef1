"use client";

import { FilePlus2, FileUp, Hospital, type LucideIcon } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { RefusalDialog } from "../forms/edit-button";
import { useSubmission } from "../forms/use-submission";

const OPTION =
  "flex flex-col items-start gap-1 rounded-lg border bg-surface p-5 text-left hover:border-ink disabled:opacity-60";

function Option({ icon: Icon, title, children }: { icon: LucideIcon; title: string; children: ReactNode }) {
  return (
    <>
      <Icon size={22} className="mb-2 text-muted" aria-hidden />
      <span className="text-[0.9375rem] font-semibold">{title}</span>
      <span className="text-muted">{children}</span>
    </>
  );
}

export function FirstPolicy() {
  const change = useSubmission();
  const loadExample = () =>
    change.submit({
      url: "/api/console/document",
      params: { example: "hospital" },
      title: "Load the example hospital?",
      verb: "Load it",
      done: "The example is loaded",
      goTo: "/simulator",
    });
  return (
    <div className="grid max-w-5xl gap-4 md:grid-cols-3">
      <button type="button" className={OPTION} disabled={change.isBusy} onClick={loadExample}>
        <Option icon={Hospital} title="Load the example">
          A fictional hospital with a night shift, a conflict, a delegation and emergency access. It opens in the
          simulator.
        </Option>
      </button>
      <Link href="/?start=empty" prefetch={false} className={OPTION}>
        <Option icon={FilePlus2} title="Start empty">
          Build your own in the editors, one step at a time.
        </Option>
      </Link>
      <Link href="/policy" prefetch={false} className={OPTION}>
        <Option icon={FileUp} title="Import a file">
          Bring a policy that you already have. You see what it would do before it is stored.
        </Option>
      </Link>
      {change.dialog}
      <RefusalDialog change={change} />
    </div>
  );
}
