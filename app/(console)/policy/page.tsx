import { Download } from "lucide-react";
import { ImportWizard } from "@/components/import/import-wizard";
import { modelPage } from "@/components/shell/model-page";
import { buttonClass } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Page } from "@/components/ui/page";

export const metadata = { title: "Import and export" };

export default modelPage(({ mayEdit }) => (
  <Page
    title="Import and export"
    description="Bring in what you already have, or take the whole policy out as one document."
  >
    {mayEdit && <ImportWizard />}
    <Card title="Export" hint="In a stable order, so that it diffs well in git." className="max-w-4xl">
      <div className="flex flex-wrap gap-2">
        {["yaml", "json"].map((format) => (
          <a key={format} href={`/api/console/document?format=${format}`} download className={buttonClass()}>
            <Download size={15} aria-hidden /> Download {format.toUpperCase()}
          </a>
        ))}
        <a href="/api/console/document?format=yaml&withoutPeople=true" download className={buttonClass()}>
          <Download size={15} aria-hidden /> Download the model without people
        </a>
      </div>
    </Card>
  </Page>
));
