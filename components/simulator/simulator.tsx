"use client";

import clsx from "clsx";
import { BookOpen, Lightbulb } from "lucide-react";
import { useRouter } from "next/navigation";
import { useOptimistic, useState, useTransition } from "react";
import type { Week } from "@/lib/analysis/simulation/week";
import { sameData } from "@/lib/base/json";
import { links, withQuery } from "@/lib/console/links";
import { NOTHING_SUPPOSED, simulatorParams, type SimulatorQuery } from "@/lib/console/simulator/query";
import type { Simulation } from "@/lib/console/simulator/simulate";
import type { Why } from "@/lib/console/simulator/what-if";
import type { Step } from "@/lib/engine/trace";
import { AsOf } from "../history/as-of";
import { Button } from "../ui/button";
import { JobView } from "../ui/job-view";
import { useModel } from "../ui/model-context";
import { Notice } from "../ui/notice";
import { Page } from "../ui/page";
import { ChoicePopover } from "../ui/picker";
import { Segments } from "../ui/segments";
import { CopyRequest } from "./copy-request";
import { HeatMap } from "./heat-map";
import { PutInDraft, SaveAsTest } from "./keep";
import { RequestForm, toPermission } from "./request-form";
import { LINES } from "./steps";
import { StepsPanel } from "./steps-panel";
import { SupposeFields } from "./suppose-fields";
import { setInUrl, useStepper } from "./use-stepper";
import { VerdictBanner } from "./verdict-banner";
import { WhyPanel } from "./why-panel";

const PANELS = ["steps", "why", "when"] as const;
type Panel = (typeof PANELS)[number];

interface Props {
  simulation: Simulation;
  initialStep?: string;
  initialPanel: string | null;
  hasExamples: boolean;
  mayDraft: boolean;
}

export function Simulator({ simulation, initialStep, initialPanel, hasExamples, mayDraft }: Props) {
  const { trace, verdict, zone, warnings, real } = simulation;
  const router = useRouter();
  const { view } = useModel();
  const [isPending, startTransition] = useTransition();
  const [query, showQuery] = useOptimistic(simulation.query);
  const [panel, setPanel] = useState(PANELS.find((name) => name === initialPanel) ?? "steps");
  const [wantsToSuppose, setWantsToSuppose] = useState(false);
  const stepper = useStepper(trace, initialStep, panel === "steps");
  const isSupposing = wantsToSuppose || !sameData(query.suppose, NOTHING_SUPPOSED);

  /** Typing replaces the URL. A jump to another request adds one, so that Back returns from it. */
  function change(changes: Partial<SimulatorQuery>, how: "replace" | "push" = "replace") {
    const next = { ...query, ...changes };
    const place = {
      step: stepper.step,
      panel: panel === "steps" ? undefined : panel,
      view: view === "live" ? undefined : view,
    };
    startTransition(() => {
      showQuery(next);
      router[how](links.simulator({ ...simulatorParams(next), ...place }), { scroll: false });
    });
  }
  function showPanel(next: Panel) {
    setPanel(next);
    setInUrl("panel", next);
  }
  function showStep(step: Step) {
    showPanel("steps");
    stepper.goTo(step);
  }
  function toggleSupposing() {
    setWantsToSuppose(!isSupposing);
    if (isSupposing) change({ suppose: NOTHING_SUPPOSED });
  }
  const openExample = (name: string) =>
    startTransition(() => router.push(links.simulator({ example: name, step: stepper.step }), { scroll: false }));
  const jobUrl = withQuery("/api/console/what-if", {
    ...simulatorParams({ ...simulation.query, at: trace.at }),
    panel,
    view,
  });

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
      <Button
        icon={Lightbulb}
        aria-pressed={isSupposing}
        className="aria-pressed:border-ink aria-pressed:bg-sunken"
        onClick={toggleSupposing}
      >
        Suppose…
      </Button>
      <AsOf />
      {mayDraft && !real && <SaveAsTest simulation={simulation} />}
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
      <RequestForm simulation={simulation} query={query} onChange={change}>
        {isSupposing && (
          <SupposeFields
            simulation={simulation}
            suppose={query.suppose}
            onSuppose={(suppose) => (setWantsToSuppose(true), change({ suppose }))}
          />
        )}
      </RequestForm>
      <div aria-busy={isPending} className={clsx("space-y-3 transition-opacity delay-150", isPending && "opacity-60")}>
        <div className={clsx("grid gap-3", real && "lg:grid-cols-2")}>
          {real && <VerdictBanner caption="As things are" {...real} />}
          <VerdictBanner caption={real && "As supposed"} verdict={verdict} trace={trace} onStep={showStep} />
        </div>
        <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
          <Segments
            label="What to show"
            value={panel}
            options={[
              ["steps", "Step by step"],
              ["why", verdict.isAllowed ? "What gives it" : "What would fix it"],
              ["when", "When"],
            ]}
            onValue={showPanel}
          />
          {real && (
            <p className="flex-1 basis-64">
              {real.partsAt ? (
                <>
                  The two part at{" "}
                  <button type="button" className="link font-medium" onClick={() => showStep(real.partsAt!)}>
                    step {real.partsAt}: {LINES[real.partsAt].words}
                  </button>
                  .
                </>
              ) : (
                "The two agree at every step."
              )}{" "}
              <span className="text-muted">Below is the supposed one.</span>
            </p>
          )}
          {real && mayDraft && <PutInDraft simulation={simulation} />}
          {!real && panel === "steps" && (
            <p className="ml-auto text-xs text-muted max-lg:hidden">
              ← → to step · Space to play · Home and End to jump
            </p>
          )}
        </div>
        {panel === "steps" && (
          <StepsPanel
            simulation={simulation}
            stepper={stepper}
            onPermission={(permission) => change(toPermission(query, permission), "push")}
          />
        )}
        {panel === "why" && (
          <JobView<Why> key={jobUrl} url={jobUrl} label="Searching…">
            {(why) => <WhyPanel why={why} onTry={(tried) => change(tried, "push")} />}
          </JobView>
        )}
        {panel === "when" && (
          <JobView<Week> key={jobUrl} url={jobUrl} label="Deciding each minute…">
            {(week) => <HeatMap week={week} zone={zone} onPick={(at) => change({ at })} />}
          </JobView>
        )}
      </div>
    </Page>
  );
}
