import { finishTask } from "@/app/actions/requests";
import { count } from "@/lib/base/text/phrases";
import { ConfirmButton } from "../forms/confirm-button";

export function CompleteTask({ task, open }: { task: string; open: number }) {
  return (
    <ConfirmButton
      title={`Complete ${task}`}
      description={`This closes ${count(open, "request")} under it, and the access ends at once. Nobody can ask for access under this task again.`}
      verb="Complete the task"
      done="Completed"
      action={finishTask.bind(null, task)}
    />
  );
}
