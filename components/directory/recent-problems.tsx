import { RefreshCw } from "lucide-react";
import { count } from "@/lib/base/text/phrases";
import type { Model } from "@/lib/console/model";
import { listDirectoryActivity } from "@/lib/operations/directory/list-directory-activity";
import { DAY } from "@/lib/rules/instant";
import { WaitingLine } from "../home/waiting";
import { TextLink } from "../names/names";

export const PROBLEMS_URL = "/directory?tab=activity&outcome=problem";

/** Those of the last 24 hours, newest first. */
export async function recentProblems({ context, now }: Model) {
  const { items } = await listDirectoryActivity(context, { problemsOnly: true });
  return items.filter(({ at }) => at.getTime() > now - DAY);
}

export async function WaitingDirectory({ model }: { model: Model }) {
  const problems = model.view.kind === "live" && model.may("directory.read") ? await recentProblems(model) : [];
  return (
    problems.length > 0 && (
      <WaitingLine icon={RefreshCw} tone="object">
        The directory ran into <TextLink href={PROBLEMS_URL}>{count(problems.length, "problem")}</TextLink> in the last
        24 hours.
      </WaitingLine>
    )
  );
}
