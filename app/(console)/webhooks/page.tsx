import { Webhook } from "lucide-react";
import { TextLink } from "@/components/names/names";
import { modelPage } from "@/components/shell/model-page";
import { DataTable } from "@/components/table/data-table";
import { Muted } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { eventsInWords } from "@/components/webhooks/event-choices";
import { KeepFresh } from "@/components/webhooks/keep-fresh";
import { behindInWords, isAtWork, StateBadge } from "@/components/webhooks/state";
import { WebhookEditor } from "@/components/webhooks/webhook-editor";
import { mapPage, pageOf } from "@/lib/console/paging";
import { listWebhooks } from "@/lib/operations/webhooks/list-webhooks";
import { formatTime } from "@/lib/policy/time-words";
import { withoutCredentials } from "@/lib/webhooks/address";

export const metadata = { title: "Webhooks" };

const COLUMNS = [
  { id: "name", label: "Name" },
  { id: "state", label: "State" },
  { id: "events", label: "Events" },
  { id: "behind", label: "Behind by" },
  { id: "delivered", label: "Last delivery" },
];

export default modelPage(
  async ({ context, zone }, query) => {
    const { items } = await listWebhooks(context, { all: true });
    const webhooks = pageOf(items, query, { text: ({ name, url }) => `${name} ${url}` });
    const page = mapPage(webhooks, (webhook) => {
      const { id, name, url, events, behind, failure, lastDeliveredAt } = webhook;
      const cells = {
        name: (
          <>
            <TextLink href={`/webhooks/${id}`} className="font-medium">
              {name}
            </TextLink>
            <p className="text-xs font-normal wrap-anywhere text-muted lg:min-w-48">{withoutCredentials(url)}</p>
          </>
        ),
        state: (
          <div>
            <StateBadge webhook={webhook} />
            {failure && <p className="mt-0.5 max-w-72 text-xs text-muted">{failure.reason}</p>}
          </div>
        ),
        events: <p className="max-w-72">{eventsInWords(events)}</p>,
        behind:
          behind > 0 ? <span className="whitespace-nowrap">{behindInWords(webhook)}</span> : <Muted>Nothing</Muted>,
        delivered: lastDeliveredAt ? formatTime(lastDeliveredAt, zone) : <Muted>None yet</Muted>,
      };
      return { key: id, cells };
    });
    return (
      <Page
        title="Webhooks"
        description="Send the audit log to a SIEM, a chat tool or your own code. Each entry is signed, and tried until it arrives."
        actions={<WebhookEditor />}
      >
        {items.some(isAtWork) && <KeepFresh />}
        <DataTable
          noun="webhooks"
          columns={COLUMNS}
          page={page}
          empty={
            <EmptyState icon={Webhook} title="There are no webhooks">
              A webhook tells another system of changes to the policy, of new separation-of-duties conflicts, and of
              sign-ins.
            </EmptyState>
          }
        />
      </Page>
    );
  },
  { permission: "webhooks.read", isAlwaysLive: true },
);
