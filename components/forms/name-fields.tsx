import { TextField } from "../ui/field";
import type { Form } from "./use-form";

interface Named {
  name: string;
  description: string;
}

export function NameFields({
  form: { values, set, errorAt },
}: {
  form: Pick<Form<Named>, "values" | "set" | "errorAt">;
}) {
  return (
    <div className="grid gap-3 sm:grid-cols-2">
      <TextField label="Name" required value={values.name} onValue={(name) => set({ name })} error={errorAt("name")} />
      <TextField
        label="Description"
        value={values.description}
        onValue={(description) => set({ description })}
        error={errorAt("description")}
      />
    </div>
  );
}
