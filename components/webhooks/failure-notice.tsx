import { skipWebhookEntry } from "@/app/actions/webhooks";
import { count } from "@/lib/base/text/phrases";
import type { Model } from "@/lib/console/model";
import type { WebhookStatus } from "@/lib/operations/schemas/webhooks";
import { formatTime } from "@/lib/policy/time-words";
import { ConfirmButton } from "../forms/confirm-button";
import { TextLink } from "../names/names";
import { Notice } from "../ui/notice";
import { RetryButton } from "./webhook-buttons";

export function FailureNotice({ webhook: { id, paused, failure }, model }: { webhook: WebhookStatus; model: Model }) {
  if (!failure) return null;
  const { sequence, since, attempts, reason, nextAttemptAt } = failure;
  const timeOf = (instant: Date) => formatTime(instant, model.zone, { withSeconds: true });
  const isWaiting = nextAttemptAt !== null && nextAttemptAt.getTime() > model.now;
  const retrying = isWaiting ? `The next is on ${timeOf(nextAttemptAt)}.` : "It is being tried again now.";
  return (
    <Notice kind="error" title={reason}>
      <p>
        <TextLink href={`/history/${sequence}`}>Entry {sequence}</TextLink> has not been delivered, after{" "}
        {count(attempts, "attempt")} since {timeOf(since)}. {paused ? "None is made while it is paused." : retrying}{" "}
        Nothing is lost: later entries wait for this one, and then follow in order.
      </p>
      {model.may("webhooks.write") && (
        <div className="flex flex-wrap gap-2 pt-1">
          {!paused && <RetryButton id={id} />}
          <ConfirmButton
            title={`Skip entry ${sequence}`}
            description="The receiver will never get it, and delivery goes on with the next one. The audit log will say who skipped it."
            verb="Skip this entry"
            done="Skipped"
            action={skipWebhookEntry.bind(null, id, sequence)}
          />
        </div>
      )}
    </Notice>
  );
}
