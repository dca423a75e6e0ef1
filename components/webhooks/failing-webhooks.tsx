import { count } from "@/lib/base/text/phrases";
import type { Model } from "@/lib/console/model";
import { listWebhooks } from "@/lib/operations/webhooks/list-webhooks";
import { formatTime } from "@/lib/policy/time-words";
import { TextLink } from "../names/names";
import { Notice } from "../ui/notice";
import { behindInWords } from "./state";

const MOST_NAMED = 3;

export async function FailingWebhooks({ model }: { model: Model }) {
  if (!model.may("webhooks.read")) return null;
  const { items } = await listWebhooks(model.context, { all: true });
  const failing = items.flatMap((webhook) => (webhook.failure ? { webhook, ...webhook.failure } : []));
  if (failing.length === 0) return null;
  return (
    <Notice kind="error" title={`${count(failing.length, "webhook is", "webhooks are")} failing`}>
      {failing.slice(0, MOST_NAMED).map(({ webhook, since, reason }) => (
        <p key={webhook.id}>
          <TextLink href={`/webhooks/${webhook.id}`}>{webhook.name}</TextLink> has failed since{" "}
          {formatTime(since, model.zone)}, and is {webhook.paused && "paused, "}
          {behindInWords(webhook)} behind. {reason}
        </p>
      ))}
      {failing.length > MOST_NAMED && (
        <p>
          And <TextLink href="/webhooks">{failing.length - MOST_NAMED} more</TextLink>.
        </p>
      )}
    </Notice>
  );
}
