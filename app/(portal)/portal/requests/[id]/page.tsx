import { notFound } from "next/navigation";
import { portalPage } from "@/components/portal/portal-page";
import { RequestDetail } from "@/components/requests/request-detail";
import { unlessMissing } from "@/lib/console/model";
import { openRequest } from "@/lib/operations/portal/open-request";

export const metadata = { title: "Access request" };

export default portalPage<"id">(undefined, async ({ context, zone, now }, _, { id }) => {
  const opened = (await unlessMissing(openRequest(context, { id }))) ?? notFound();
  return <RequestDetail opened={opened} zone={zone} now={now} />;
});
