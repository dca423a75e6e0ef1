import { SettingsEditor } from "@/components/policy/settings-editor";
import { modelPage } from "@/components/shell/model-page";
import { Card, Facts } from "@/components/ui/card";
import { Page } from "@/components/ui/page";
import { storedOf } from "@/lib/analysis/access/catalog";
import { settingsOf } from "@/lib/policy/model";

export const metadata = { title: "Policy settings" };

export default modelPage(({ policy }) => {
  const settings = settingsOf(policy);
  const sessions =
    settings.sessions === "required"
      ? "Required: a request that names no live session is denied."
      : "Optional: a request that names none gets an automatic one, which starts from all the user’s roles.";
  return (
    <Page
      title="Policy settings"
      description="They are part of the policy, and travel in its document."
      actions={<SettingsEditor stored={storedOf(settings)} />}
    >
      <Card className="max-w-2xl">
        <Facts
          rows={[
            ["Time zone", settings.timezone],
            ["Sessions", sessions],
            ["Subject types", settings.subjectTypes.join(", ")],
          ]}
        />
      </Card>
    </Page>
  );
});
