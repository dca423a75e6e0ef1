import { notFound } from "next/navigation";
import { RequestDetail } from "@/components/requests/request-detail";
import { modelPage } from "@/components/shell/model-page";
import { unlessMissing } from "@/lib/console/model";
import { openRequest } from "@/lib/operations/portal/open-request";

export const metadata = { title: "Access request" };

export default modelPage<"id">(
  async ({ context, zone, now }, _, { id }) => {
    const opened = (await unlessMissing(openRequest(context, { id }))) ?? notFound();
    return <RequestDetail isInConsole opened={opened} zone={zone} now={now} />;
  },
  { permission: "requests.read", isAlwaysLive: true },
);
