import { Columns2, Printer } from "lucide-react";
import { contextAttributes } from "@/lib/analysis/access/catalog";
import { pairsOfUser } from "@/lib/console/access";
import { links, withQuery } from "@/lib/console/links";
import type { Model } from "@/lib/console/model";
import type { UserEntry } from "@/lib/engine/directory";
import { AsOf } from "../history/as-of";
import { ExportMenu } from "../table/export-menu";
import { ButtonLink } from "../ui/button";
import { Notice } from "../ui/notice";
import { AccessTable } from "./access-table";
import { ContextBar } from "./context-bar";

export function UserAccess({ model, entry, query }: { model: Model; entry: UserEntry; query: URLSearchParams }) {
  const { id } = entry.user;
  const actions = (
    <>
      <ButtonLink icon={Columns2} href={withQuery("/access", { tab: "compare", left: id })}>
        Compare
      </ButtonLink>
      <AsOf />
      <ButtonLink icon={Printer} href={`${links.user(id)}/report`}>
        Report
      </ButtonLink>
      <ExportMenu report="user-access" params={{ user: id }} />
    </>
  );
  return (
    <>
      {entry.user.disabled && <Notice kind="warning">This user is disabled, and can do nothing.</Notice>}
      <ContextBar attributes={contextAttributes(model.engine)} now={model.now} />
      <AccessTable model={model} pairs={pairsOfUser(model, entry)} by="permission" query={query} actions={actions} />
    </>
  );
}
