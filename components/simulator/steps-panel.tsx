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
      <section aria-label="Steps" className="grid rounded-lg border bg-surface lg:grid-cols-[19.5rem_minmax(0,1fr)]">
        <div className="space-y-2 p-2.5 max-lg:border-b lg:border-r">
          <StepControls stepper={stepper} />
          <Algorithm trace={trace} stepper={stepper} />
        </div>
        <div className="flex min-w-0 items-center p-3">
          <Picture trace={trace} stepper={stepper} />
        </div>
      </section>
      <div className="grid items-start gap-4 lg:grid-cols-[minmax(0,1fr)_25rem]">
        <StepDetails step={stepper.step} goTo={stepper.goTo} trace={trace} verdict={verdict} zone={zone} />
        <PermissionSets simulation={simulation} stepper={stepper} onPick={onPermission} />
      </div>
    </>
  );
}
