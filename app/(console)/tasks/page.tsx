import { Ticket } from "lucide-react";
import { CompleteTask } from "@/components/requests/complete-task";
import { RequestRows } from "@/components/requests/request-rows";
import { modelPage } from "@/components/shell/model-page";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { count } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import { listTasks } from "@/lib/operations/requests/list-tasks";

export const metadata = { title: "Open tasks" };

export default modelPage(
  async ({ context, zone, now, mayEdit }) => {
    const { items } = await listTasks(context, { all: true });
    return (
      <Page
        title="Open tasks"
        description="Tickets under which access is granted or asked for. Completing one ends all of that at once."
      >
        <div className="max-w-3xl space-y-4">
          {items.length === 0 && (
            <Card>
              <EmptyState icon={Ticket} title="No task is open">
                A task opens when someone names it in a request.
              </EmptyState>
            </Card>
          )}
          {items.map(({ task, requests }) => (
            <Card
              key={task}
              flush
              title={<span className="wrap-anywhere">{task}</span>}
              hint={count(requests.length, "open request")}
              actions={mayEdit && <CompleteTask task={task} open={requests.length} />}
            >
              <RequestRows requests={requests} zone={zone} now={now} hrefOf={links.request} />
            </Card>
          ))}
        </div>
      </Page>
    );
  },
  { permission: "requests.read", isAlwaysLive: true },
);
