import { RefreshCw } from "lucide-react";
import { count } from "@/lib/base/text/phrases";
import type { Model } from "@/lib/console/model";
import { getDirectory } from "@/lib/operations/directory/get-directory";
import { listDirectoryActivity, type DirectoryActivity } from "@/lib/operations/directory/list-directory-activity";
import { DAY } from "@/lib/rules/instant";
import { WaitingLine } from "../home/waiting";
import { TextLink, UserLink } from "../names/names";

export const PROBLEMS_URL = "/directory?tab=activity&outcome=problem";

/** Those of the last 24 hours, newest first. */
export const recentProblems = (activity: DirectoryActivity[], now: number) =>
  activity.filter(({ outcome, at }) => outcome !== "done" && at.getTime() > now - DAY);

const MOST_NAMED = 10;

export function EnabledLeavers({ ids }: { ids: string[] }) {
  return (
    <>
      The directory has deactivated {count(ids.length, "user who is", "users who are")} still enabled here:{" "}
      <span className="inline-flex flex-wrap gap-x-2">
        {ids.slice(0, MOST_NAMED).map((id) => (
          <UserLink key={id} id={id} />
        ))}
        {ids.length > MOST_NAMED && "and more"}
      </span>
    </>
  );
}

export async function WaitingDirectory({ model }: { model: Model }) {
  if (model.view.kind !== "live" || !model.may("directory.read")) return null;
  const { enabledLeavers } = await getDirectory(model.context, {});
  const { items } = await listDirectoryActivity(model.context, { problemsOnly: true });
  const problems = recentProblems(items, model.now);
  return (
    <>
      {enabledLeavers.length > 0 && (
        <WaitingLine icon={RefreshCw} tone="deny">
          <EnabledLeavers ids={enabledLeavers} />
        </WaitingLine>
      )}
      {problems.length > 0 && (
        <WaitingLine icon={RefreshCw} tone="object">
          The directory ran into <TextLink href={PROBLEMS_URL}>{count(problems.length, "problem")}</TextLink> in the
          last 24 hours.
        </WaitingLine>
      )}
    </>
  );
}
