import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Snippet } from "../ui/snippet";

export function SecretDialog({ secret, onClose }: { secret: string; onClose(): void }) {
  return (
    <Dialog
      title="Copy the secret now"
      description="It is not shown again. The receiver uses it to verify that a message comes from here, with any Standard Webhooks library."
      onClose={onClose}
      footer={
        <Button look="primary" onClick={onClose}>
          I have copied it
        </Button>
      }
    >
      <Snippet label="the secret" text={secret} />
    </Dialog>
  );
}
