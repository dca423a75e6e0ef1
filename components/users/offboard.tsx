"use client";

import { UserRoundX } from "lucide-react";
import { EditOpener, FormDialog } from "../forms/form-dialog";
import { useForm } from "../forms/use-form";
import { Checkbox } from "../ui/field";

interface Props {
  users: string[];
  /** Reads after "Offboard". */
  who: string;
  onDone?(): void;
}

function OffboardForm({ users, who, onDone, onClose }: Props & { onClose(): void }) {
  const form = useForm({ removesRoles: true }, [], ({ removesRoles }) => ({
    edit: { action: "offboard", users, removesRoles },
    title: `Offboard ${who}?`,
    verb: "Offboard",
    isDestructive: true,
    done: "Offboarded",
    onDone() {
      onClose();
      onDone?.();
    },
  }));
  return (
    <FormDialog
      form={form}
      title={`Offboard ${who}`}
      description="They are disabled, their sessions end, and the delegations by and to them are withdrawn. The user and the audit log stay."
      verb="Offboard"
      onClose={onClose}
    >
      <Checkbox
        label="Remove their assigned roles too"
        hint="Otherwise, enabling them again gives those roles back. Roles that come by rule always come back."
        checked={form.values.removesRoles}
        onValue={(removesRoles) => form.set({ removesRoles })}
      />
    </FormDialog>
  );
}

export function Offboard(props: Props) {
  return (
    <EditOpener icon={UserRoundX} text="Offboard">
      {(close) => <OffboardForm {...props} onClose={close} />}
    </EditOpener>
  );
}
