import { Download } from "lucide-react";
import { DocumentUpload } from "@/components/policy/document-upload";
import { modelPage } from "@/components/shell/model-page";
import { buttonClass } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Page } from "@/components/ui/page";

export const metadata = { title: "Import and export" };

export default modelPage(({ mayEdit }) => (
  <Page title="Import and export" description="One YAML or JSON document holds the whole policy.">
    {mayEdit && <DocumentUpload />}
    <Card title="Export" hint="In a stable order, so that it diffs well in git." className="max-w-3xl">
      <div className="flex gap-2">
        {["yaml", "json"].map((format) => (
          <a key={format} href={`/api/console/document?format=${format}`} download className={buttonClass()}>
            <Download size={15} aria-hidden /> Download {format.toUpperCase()}
          </a>
        ))}
      </div>
    </Card>
  </Page>
));
