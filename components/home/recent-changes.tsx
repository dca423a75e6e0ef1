import { count } from "@/lib/base/text/phrases";
import { aftermathOf } from "@/lib/console/aftermath";
import { actionInWords } from "@/lib/console/history";
import type { Model } from "@/lib/console/model";
import { listHistory, type Sample } from "@/lib/operations/history/list-history";
import { formatTime } from "@/lib/policy/time-words";
import { ChangeTitle } from "../history/change-view";
import { TextLink } from "../names/names";
import { Badge } from "../ui/badge";
import { Card } from "../ui/card";

/** One change of a larger entry would say little of it. */
const MOST_NAMED = 20;

export async function RecentChanges(model: Model) {
  const { context, zone, revision: shown } = model;
  const { items } = await listHistory(context, { what: "policy", limit: 6, withSamples: true });
  const entries = items.map((entry) => ({ changes: [], changeCount: 0, ...entry, ...entry.sample }));
  const aftermath = await aftermathOf(model, entries, { isRecent: true });
  function summaryOf({ changes, changeCount }: Sample, revision: number | null) {
    const renamed = changes.find(({ move }) => move === "renamed");
    const change = renamed ?? changes.find(({ kind }) => kind === "user") ?? changes[0];
    if (!change || (!renamed && changeCount > MOST_NAMED)) return count(changeCount, "change");
    return (
      <>
        <ChangeTitle change={change} zone={zone} {...aftermath.destinationOf(change, revision)} />
        {changeCount > 1 && `, and ${count(changeCount - 1, "more change")}`}
      </>
    );
  }
  return (
    <Card flush title="Recent changes" actions={<TextLink href="/history">Audit log</TextLink>}>
      <ul className="divide-y">
        {entries.map(({ sequence, action, actor, at, note, revision, ...sample }) => (
          <li key={sequence} className="px-4 py-2.5 wrap-anywhere">
            <p>
              <TextLink href={`/history/${sequence}`} className="font-medium">
                {actionInWords(action)}
              </TextLink>{" "}
              · {summaryOf(sample, revision)} {aftermath.undoOf(revision) !== undefined && <Badge>undone</Badge>}
            </p>
            {note && <p>{note}</p>}
            <p className="text-xs text-muted">
              {actor} · {formatTime(at, zone)}
              {(revision ?? 0) > shown && <b className="font-medium"> · later than the revision shown</b>}
            </p>
          </li>
        ))}
      </ul>
    </Card>
  );
}
