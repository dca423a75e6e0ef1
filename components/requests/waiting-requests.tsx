import { Inbox } from "lucide-react";
import { count } from "@/lib/base/text/phrases";
import type { Model } from "@/lib/console/model";
import { getPortal } from "@/lib/operations/portal/get-portal";
import { WaitingLine } from "../home/waiting";
import { TextLink } from "../names/names";

export async function WaitingRequests({ model }: { model: Model }) {
  const { waiting } = await getPortal(model.context, {});
  return (
    waiting > 0 && (
      <WaitingLine icon={Inbox} tone="object">
        <TextLink href="/portal/approvals">{count(waiting, "access request")}</TextLink>{" "}
        {waiting === 1 ? "waits" : "wait"} for your decision.
      </WaitingLine>
    )
  );
}
