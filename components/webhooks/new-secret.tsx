import { SecretDialog } from "../ui/secret-dialog";

const DESCRIPTION =
  "It is not shown again. The receiver uses it to verify that a message comes from here, with any Standard Webhooks library.";

export function NewSecret(props: { secret: string; onClose(): void }) {
  return <SecretDialog label="the secret" description={DESCRIPTION} {...props} />;
}
