import type { Simulation } from "@/lib/console/simulator/simulate";
import type { Permission } from "@/lib/policy/model";
import { Algorithm, StepControls } from "./algorithm";
import { PermissionSets } from "./permission-sets";
import { Picture } from "./picture";
import { StepDetails } from "./step-details";
import type { Stepper } from "./use-stepper";

export function StepsPanel({
  simulation,
  stepper,
  onPermission,
}: {
  simulation: Simulation;
  stepper: Stepper;
  onPermission(permission: Permission): void;
}) {
  const { trace, verdict, zone } = simulation;
  return (
    <>
      <section aria-label="Steps" className="rounded-lg border bg-surface">
        <div className="flex flex-wrap items-center gap-2 border-b p-2">
          <StepControls stepper={stepper} />
          <Algorithm trace={trace} stepper={stepper} />
        </div>
        <div className="grid xl:grid-cols-[minmax(0,1fr)_29rem]">
          <div className="min-w-0 p-3">
            <Picture trace={trace} stepper={stepper} />
          </div>
          <StepDetails step={stepper.step} goTo={stepper.goTo} trace={trace} verdict={verdict} zone={zone} />
        </div>
      </section>
      <PermissionSets simulation={simulation} stepper={stepper} onPick={onPermission} />
    </>
  );
}
