"use client";

import clsx from "clsx";
import { BookOpen } from "lucide-react";
import { useRouter } from "next/navigation";
import { useOptimistic, useTransition } from "react";
import { links } from "@/lib/console/links";
import { simulatorParams, type SimulatorQuery } from "@/lib/console/simulator/query";
import type { Simulation } from "@/lib/console/simulator/simulate";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { Page } from "../ui/page";
import { ChoicePopover } from "../ui/picker";
import { Algorithm, StepControls } from "./algorithm";
import { CopyRequest } from "./copy-request";
import { PermissionSets } from "./permission-sets";
import { Picture } from "./picture";
import { RequestForm, toPermission } from "./request-form";
import { StepDetails } from "./step-details";
import { useStepper } from "./use-stepper";
import { VerdictBanner } from "./verdict-banner";

export function Simulator({
  simulation,
  initialStep,
  hasExamples,
}: {
  simulation: Simulation;
  initialStep?: string;
  hasExamples: boolean;
}) {
  const { trace, verdict, zone, warnings } = simulation;
  const router = useRouter();
  const [isPending, startTransition] = useTransition();
  const [query, showQuery] = useOptimistic(simulation.query);
  const stepper = useStepper(trace, initialStep);

  function change(changes: Partial<SimulatorQuery>) {
    const next = { ...query, ...changes };
    startTransition(() => {
      showQuery(next);
      router.replace(links.simulator({ ...simulatorParams(next), step: stepper.step }), { scroll: false });
    });
  }
  const openExample = (name: string) =>
    startTransition(() => router.push(links.simulator({ example: name, step: stepper.step }), { scroll: false }));

  const actions = (
    <>
      {hasExamples && (
        <ChoicePopover
          noun="examples"
          source={{ kind: "test" }}
          onPick={({ value }) => openExample(value)}
          trigger={<Button icon={BookOpen}>Examples</Button>}
        />
      )}
      <CopyRequest simulation={simulation} />
    </>
  );
  return (
    <Page title="Simulator" actions={actions}>
      {warnings.map((warning) => (
        <Notice key={warning} kind="warning">
          {warning}
        </Notice>
      ))}
      <RequestForm simulation={simulation} query={query} onChange={change} />
      <div aria-busy={isPending} className={clsx("space-y-4 transition-opacity delay-150", isPending && "opacity-60")}>
        <VerdictBanner verdict={verdict} trace={trace} stepper={stepper} />
        <section aria-label="Steps" className="grid rounded-lg border bg-surface lg:grid-cols-[19.5rem_minmax(0,1fr)]">
          <div className="space-y-2 p-2.5 max-lg:border-b lg:border-r">
            <StepControls stepper={stepper} />
            <Algorithm trace={trace} stepper={stepper} />
          </div>
          <div className="flex min-w-0 flex-col p-3">
            <div className="flex flex-1 items-center">
              <Picture trace={trace} stepper={stepper} />
            </div>
            <p className="pt-1 text-right text-2xs text-muted max-lg:hidden">
              ← → to step · Space to play · Home and End to jump
            </p>
          </div>
        </section>
        <div className="grid items-start gap-4 lg:grid-cols-[minmax(0,1fr)_25rem]">
          <StepDetails step={stepper.step} goTo={stepper.goTo} trace={trace} verdict={verdict} zone={zone} />
          <PermissionSets
            simulation={simulation}
            stepper={stepper}
            onPick={(permission) => change(toPermission(query, permission))}
          />
        </div>
      </div>
    </Page>
  );
}
