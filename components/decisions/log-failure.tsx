import { Notice } from "@/components/ui/notice";
import { count } from "@/lib/base/text/phrases";
import type { DecisionLogStatus } from "@/lib/operations/decisions/get-decision-log";
import { formatTime } from "@/lib/policy/time-words";

export function LogFailure({ failure, zone }: { failure: DecisionLogStatus["failure"]; zone: string }) {
  if (!failure) return null;
  const { since, cause, queued } = failure;
  return (
    <Notice kind="error" title="The decision log cannot be written">
      <p>
        This server has recorded no decision since {formatTime(since, zone)}. The database says: “{cause}”. Check that
        it has disk space, and is not read-only.
      </p>
      <p>
        Decisions go on, but changes, revocations and sign-ins probably fail too.{" "}
        {count(queued, "decision is", "decisions are")} waiting in memory, to be written once the database takes writes
        again. They are lost if the server stops first.
      </p>
    </Notice>
  );
}
