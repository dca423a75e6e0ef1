import { count } from "@/lib/base/text/phrases";
import { actionInWords } from "@/lib/console/history";
import type { Model } from "@/lib/console/model";
import { listHistory } from "@/lib/operations/history/list-history";
import { formatTime } from "@/lib/policy/time-words";
import { ChangeTitle } from "../history/change-view";
import { TextLink } from "../names/names";
import { Card } from "../ui/card";

export async function RecentChanges({ context, zone }: Model) {
  const { items: entries } = await listHistory(context, { what: "policy", limit: 6, withSamples: true });
  return (
    <Card flush title="Recent changes" actions={<TextLink href="/history">Audit log</TextLink>}>
      <ul className="divide-y">
        {entries.map(({ sequence, action, actor, at, note, sample }) => (
          <li key={sequence} className="px-4 py-2.5 wrap-anywhere">
            <p>
              <TextLink href={`/history/${sequence}`} className="font-medium">
                {actionInWords(action)}
              </TextLink>{" "}
              ·{" "}
              {sample?.changes[0] && sample.changeCount === 1 ? (
                <ChangeTitle change={sample.changes[0]} zone={zone} />
              ) : (
                count(sample?.changeCount ?? 0, "change")
              )}
            </p>
            {note && <p>{note}</p>}
            <p className="text-xs text-muted">
              {actor} · {formatTime(at, zone)}
            </p>
          </li>
        ))}
      </ul>
    </Card>
  );
}
