"use client";

import clsx from "clsx";
import { BookOpen, Ellipsis, Lightbulb } from "lucide-react";
import { useRouter } from "next/navigation";
import { useOptimistic, useState, useTransition } from "react";
import type { Week } from "@/lib/analysis/simulation/week";
import { sameData } from "@/lib/base/json";
import { links, withQuery } from "@/lib/console/links";
import type { FilterView } from "@/lib/console/simulator/filter";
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
import { FilterPanel } from "./filter-panel";
import { HeatMap } from "./heat-map";
import { PutInDraft, SaveAsTest } from "./keep";
import { RequestForm, toPermission } from "./request-form";
import { StepsPanel } from "./steps-panel";
import { SupposePanel } from "./suppose-panel";
import { setInUrl, useStepper } from "./use-stepper";
import { OtherTime, VerdictBanner } from "./verdict-banner";
import { WhyPanel } from "./why-panel";

const PANELS = ["steps", "why", "when", "filter"] as const;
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
  const [showsMore, setShowsMore] = useState(false);
  const stepper = useStepper(trace, initialStep, panel === "steps");
  const step = stepper.isLast ? undefined : stepper.step;
  const isSupposing = wantsToSuppose || !sameData(query.suppose, NOTHING_SUPPOSED);

  /** Typing replaces the URL. A jump to another request adds one, so that Back returns from it. */
  function change(changes: Partial<SimulatorQuery>, how: "replace" | "push" = "replace") {
    const next = { ...query, ...changes };
    const place = {
      step,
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
  function showStep(target: Step) {
    showPanel("steps");
    stepper.goTo(target);
  }
  function toggleSupposing() {
    setWantsToSuppose(!isSupposing);
    if (isSupposing) change({ suppose: NOTHING_SUPPOSED });
  }
  const openExample = (name: string) =>
    startTransition(() => router.push(links.simulator({ example: name, step }), { scroll: false }));
  const jobUrl = withQuery("/api/console/what-if", {
    ...simulatorParams({ ...simulation.query, at: trace.at }),
    panel,
    view,
  });

  const whilePending = clsx("transition-opacity delay-150", isPending && "opacity-60");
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
        What if…
      </Button>
      <Button icon={Ellipsis} label="More actions" aria-expanded={showsMore} onClick={() => setShowsMore(!showsMore)} />
      {showsMore && (
        <>
          <AsOf />
          {mayDraft && !real && <SaveAsTest simulation={simulation} />}
          <CopyRequest simulation={simulation} />
        </>
      )}
    </>
  );
  return (
    <Page title="Simulator" actions={actions}>
      {warnings.map((warning) => (
        <Notice key={warning} kind="warning">
          {warning}
        </Notice>
      ))}
      <div className="flex flex-col gap-3">
        <RequestForm simulation={simulation} query={query} onChange={change}>
          {isSupposing && (
            <SupposePanel
              simulation={simulation}
              suppose={query.suppose}
              onSuppose={(suppose) => (setWantsToSuppose(true), change({ suppose }))}
            />
          )}
        </RequestForm>
        <div
          aria-busy={isPending}
          className={clsx("grid gap-3 max-md:-order-1", real && "lg:grid-cols-2", whilePending)}
        >
          {real && <VerdictBanner caption="As things are" {...real} />}
          <VerdictBanner caption={real && "With your changes"} verdict={verdict} trace={trace} onStep={showStep}>
            {simulation.query.at && <OtherTime at={trace.at} zone={zone} onNow={() => change({ at: undefined })} />}
          </VerdictBanner>
        </div>
        <div aria-busy={isPending} className={clsx("space-y-3", whilePending)}>
          <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
            <Segments
              label="What to show"
              value={panel}
              options={[
                ["steps", "Step by step"],
                ["why", verdict.isAllowed ? "What gives it" : "What would fix it"],
                ["when", "When"],
                ["filter", "Query filter"],
              ]}
              onValue={showPanel}
            />
            {real && (
              <p className="flex-1 basis-64">
                {real.partsAt ? (
                  <>
                    The two first differ at{" "}
                    <button type="button" className="link font-medium" onClick={() => showStep(real.partsAt!)}>
                      step {real.partsAt}
                    </button>
                    .
                  </>
                ) : (
                  "The two agree at every step."
                )}{" "}
                <span className="text-muted">The steps below are those with your changes.</span>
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
          {panel === "filter" && (
            <JobView<FilterView> key={jobUrl} url={jobUrl} label="Planning the filter…">
              {(filter) => <FilterPanel filter={filter} type={simulation.query.type} zone={zone} />}
            </JobView>
          )}
        </div>
      </div>
    </Page>
  );
}
