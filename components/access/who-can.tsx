import { ScanSearch } from "lucide-react";
import { contextAttributes } from "@/lib/analysis/access/catalog";
import { finish } from "@/lib/base/work";
import { findPairsOfPermissionInSteps, permissionIn } from "@/lib/console/access";
import type { Model } from "@/lib/console/model";
import { ExportMenu } from "../table/export-menu";
import { Card } from "../ui/card";
import { EmptyState } from "../ui/notice";
import { AccessTable } from "./access-table";
import { ContextBar, UrlPicker } from "./context-bar";

export function WhoCan({ model, query }: { model: Model; query: URLSearchParams }) {
  const permission = permissionIn(model.engine, query.get("permission"));
  const objectId = query.get("object") || undefined;
  return (
    <>
      <ContextBar attributes={permission ? contextAttributes(model.engine) : []} now={model.now}>
        <UrlPicker
          name="permission"
          label="Who can"
          noun="operations"
          source={{ kind: "permission" }}
          shown={permission && `${permission.operation} ${permission.type}`}
          resets={["object"]}
        />
        {permission && (
          <UrlPicker
            name="object"
            label="On"
            noun="objects"
            source={{ kind: "object", within: permission.type }}
            shown={objectId}
            anyLabel="Some object"
          />
        )}
      </ContextBar>
      {permission ? (
        <AccessTable
          model={model}
          pairs={finish(findPairsOfPermissionInSteps(model, permission, objectId))}
          by="user"
          query={query}
          actions={<ExportMenu report="who-can" />}
        />
      ) : (
        <Card>
          <EmptyState
            icon={ScanSearch}
            title={query.has("permission") ? "This policy has no such permission" : "Choose an operation"}
          >
            You will see everyone who has it, through a senior role or a delegation too.
          </EmptyState>
        </Card>
      )}
    </>
  );
}
