import { count } from "@/lib/base/text/phrases";
import { actionInWords, readHistory } from "@/lib/console/history";
import { getRuntime } from "@/lib/console/runtime";
import { formatTime } from "@/lib/console/times";
import { policyChangeOf } from "@/lib/store/log";
import { ChangeTitle } from "../history/change-view";
import { TextLink } from "../names/names";
import { Card } from "../ui/card";

export async function RecentChanges({ zone }: { zone: string }) {
  const entries = await readHistory(getRuntime().store.db, { revision: { not: null } }, { take: 6 });
  return (
    <Card flush title="Recent changes" actions={<TextLink href="/history">All history</TextLink>}>
      <ul className="divide-y">
        {entries.map(({ sequence, action, actor, at, note, changes, changeCount }) => (
          <li key={sequence} className="px-4 py-2.5 wrap-anywhere">
            <p>
              <TextLink href={`/history/${sequence}`} className="font-medium">
                {actionInWords(action)}
              </TextLink>{" "}
              ·{" "}
              {changeCount === 1 ? (
                <ChangeTitle change={policyChangeOf(changes[0]!)} zone={zone} />
              ) : (
                count(changeCount, "change")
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
