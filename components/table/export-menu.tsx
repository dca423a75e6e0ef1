"use client";

import { Download } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { DropdownMenu } from "radix-ui";
import { withQuery } from "@/lib/console/links";
import type { REPORTS } from "@/lib/console/reports";
import { Button } from "../ui/button";
import { Menu } from "../ui/menu";
import { useModel } from "../ui/model-context";

const FORMATS = { csv: "CSV", xlsx: "Excel (XLSX)", json: "JSON" };

/** Downloads all that the page's search and filters select, not just the rows in view. */
export function ExportMenu({
  report,
  params,
}: {
  report: keyof typeof REPORTS;
  params?: Record<string, string | undefined>;
}) {
  const inUrl = Object.fromEntries(useSearchParams());
  const { view } = useModel();
  return (
    <Menu trigger={<Button icon={Download}>Export</Button>}>
      {Object.entries(FORMATS).map(([format, label]) => (
        <DropdownMenu.Item key={format} className="option" asChild>
          <a href={withQuery("/api/console/export", { ...inUrl, ...params, report, format, view })} download>
            {label}
          </a>
        </DropdownMenu.Item>
      ))}
    </Menu>
  );
}
