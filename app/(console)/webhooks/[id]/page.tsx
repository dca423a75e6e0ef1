import { redirect } from "next/navigation";
import { removeWebhook } from "@/app/actions/webhooks";
import { ConfirmButton } from "@/components/forms/confirm-button";
import { modelPage } from "@/components/shell/model-page";
import { Card, Code, Facts, Muted } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { deliveryTable } from "@/components/webhooks/delivery-table";
import { eventsInWords } from "@/components/webhooks/event-choices";
import { FailureNotice } from "@/components/webhooks/failure-notice";
import { KeepFresh } from "@/components/webhooks/keep-fresh";
import { behindInWords, isAtWork, StateBadge } from "@/components/webhooks/state";
import { PauseButton, RotateButton, TestButton } from "@/components/webhooks/webhook-buttons";
import { WebhookEditor } from "@/components/webhooks/webhook-editor";
import { unlessMissing } from "@/lib/console/model";
import { getWebhook } from "@/lib/operations/webhooks/get-webhook";
import { formatTime } from "@/lib/policy/time-words";
import { withoutCredentials } from "@/lib/webhooks/address";

export const metadata = { title: "Webhook" };

export default modelPage<"id">(
  async (model, query, { id }) => {
    const webhook = (await unlessMissing(getWebhook(model.context, { id }))) ?? redirect("/webhooks");
    const { name, url, events, paused, behind, createdAt, lastDeliveredAt, formerSecretUntil } = webhook;
    const timeOf = (instant: Date) => formatTime(instant, model.zone);
    const actions = model.may("webhooks.write") && (
      <>
        <TestButton id={id} />
        <PauseButton id={id} paused={paused} />
        <WebhookEditor stored={{ id, name, url, events }} />
        <RotateButton id={id} />
        <ConfirmButton
          title={`Delete “${name}”`}
          description={`Nothing more is sent to it${behind > 0 ? `, though it is ${behindInWords(webhook)} behind` : ""}. Its secret and its list of attempts are lost for good.`}
          verb="Delete"
          done="Deleted"
          action={removeWebhook.bind(null, id)}
        />
      </>
    );
    return (
      <Page
        parent={{ label: "Webhooks", href: "/webhooks" }}
        title={name}
        badges={<StateBadge webhook={webhook} />}
        actions={actions}
      >
        {isAtWork(webhook) && <KeepFresh />}
        <FailureNotice webhook={webhook} model={model} />
        {paused && (
          <Notice kind="warning" title="It is paused">
            It keeps its place in the audit log. Once it is resumed, it is sent all that happened meanwhile.
          </Notice>
        )}
        <Card>
          <Facts
            rows={[
              ["URL", <Code key="url">{withoutCredentials(url)}</Code>],
              ["Events", eventsInWords(events)],
              ["Behind by", behind > 0 ? behindInWords(webhook) : <Muted>Nothing</Muted>],
              ["Last delivery", lastDeliveredAt ? timeOf(lastDeliveredAt) : <Muted>None yet, tests aside</Muted>],
              formerSecretUntil !== null && ["Old secret", `Signs too, until ${timeOf(formerSecretUntil)}`],
              ["Added", timeOf(createdAt)],
            ]}
          />
        </Card>
        <div>
          <h2 className="font-semibold">Deliveries</h2>
          <p className="text-xs text-muted">Its latest attempts, newest first. Only a few hundred are kept.</p>
        </div>
        {await deliveryTable(model, query, id)}
      </Page>
    );
  },
  { permission: "webhooks.read", isAlwaysLive: true },
);
