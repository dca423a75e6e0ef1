import { count } from "@/lib/base/text/phrases";
import { actionInWords } from "@/lib/console/history";
import type { Model } from "@/lib/console/model";
import { listHistory } from "@/lib/operations/history/list-history";
import { formatTime } from "@/lib/policy/time-words";
import { ChangeTitle } from "../history/change-view";
import { TextLink } from "../names/names";
import { Card } from "../ui/card";

/** One change of a larger entry would say little of it. */
const MOST_NAMED = 20;

export async function RecentChanges({ context, zone, revision: shown }: Model) {
  const { items: entries } = await listHistory(context, { what: "policy", limit: 6, withSamples: true });
  return (
    <Card flush title="Recent changes" actions={<TextLink href="/history">Audit log</TextLink>}>
      <ul className="divide-y">
        {entries.map(({ sequence, action, actor, at, note, sample, revision }) => (
          <li key={sequence} className="px-4 py-2.5 wrap-anywhere">
            <p>
              <TextLink href={`/history/${sequence}`} className="font-medium">
                {actionInWords(action)}
              </TextLink>{" "}
              ·{" "}
              {sample?.changes[0] && sample.changeCount <= MOST_NAMED ? (
                <>
                  <ChangeTitle
                    change={sample.changes.find(({ kind }) => kind === "user") ?? sample.changes[0]}
                    zone={zone}
                  />
                  {sample.changeCount > 1 && `, and ${count(sample.changeCount - 1, "more change")}`}
                </>
              ) : (
                count(sample?.changeCount ?? 0, "change")
              )}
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
