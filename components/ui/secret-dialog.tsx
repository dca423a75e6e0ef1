import { Button } from "./button";
import { Dialog } from "./dialog";
import { Snippet } from "./snippet";

interface Props {
  /** Such as "the key". */
  label: string;
  secret: string;
  description: string;
  onClose(): void;
}

/** For what is shown only once. */
export function SecretDialog({ label, secret, description, onClose }: Props) {
  const footer = (
    <Button look="primary" onClick={onClose}>
      I have copied it
    </Button>
  );
  return (
    <Dialog title={`Copy ${label} now`} description={description} onClose={onClose} footer={footer}>
      <Snippet label={label} text={secret} />
    </Dialog>
  );
}
