"use client";

import { Plus, X } from "lucide-react";
import { links } from "@/lib/console/links";
import { NARROWING_LAYERS, type NarrowingLayer, type ObjectType } from "@/lib/policy/model";
import { EditOpener, editOrNew, FormDialog } from "../forms/form-dialog";
import { NameFields } from "../forms/name-fields";
import { replacing, useForm, type Stored } from "../forms/use-form";
import { Button } from "../ui/button";
import { LAYER_LOOKS } from "../ui/tones";

interface Operation extends Record<NarrowingLayer, boolean> {
  /** Its stored name, if it has one. */
  was?: string;
  name: string;
}

const GRID = "grid grid-cols-[minmax(0,1fr)_4rem_4rem_2rem] items-center gap-2";

function ObjectTypeForm({ stored, onClose }: { stored?: Stored<ObjectType>; onClose(): void }) {
  const type = stored?.entity;
  const storedOperations = type?.operations.map((name): Operation => ({
    was: name,
    name,
    dynamic: type.guarded.dynamic.includes(name),
    object: type.guarded.object.includes(name),
  }));
  const initial = {
    name: type?.name ?? "",
    description: type?.description ?? "",
    operations: storedOperations ?? [{ name: "", dynamic: false, object: false }],
  };
  const form = useForm(
    initial,
    ["name", "description", "operations", "guarded"],
    ({ name, description, operations }) => {
      const guarded = Object.fromEntries(
        NARROWING_LAYERS.map((layer) => [
          layer,
          operations.filter((operation) => operation[layer] && operation.name).map((operation) => operation.name),
        ]),
      );
      const renamedOperations = operations.flatMap(({ was, name }): [string, string][] =>
        was === undefined ? [] : [[was, name]],
      );
      return {
        edit: {
          ...replacing(stored, (old) => [old.name]),
          kind: "objectType",
          key: [name],
          body: { description, operations: operations.map((operation) => operation.name), guarded },
          renamedOperations,
        },
        title: `Save ${name}?`,
        verb: "Save",
        done: "Saved",
        goTo: type && type.name !== name ? links.objectType(name) : undefined,
        onDone: onClose,
      };
    },
  );
  const { values, set, errorAt } = form;
  const { operations } = values;
  const change = (index: number, changes: Partial<Operation>) =>
    set({ operations: operations.with(index, { ...operations[index]!, ...changes }) });
  // A new operation starts with each guard that any of its siblings has.
  const add = () =>
    set({
      operations: [
        ...operations,
        {
          name: "",
          dynamic: operations.some(({ dynamic }) => dynamic),
          object: operations.some(({ object }) => object),
        },
      ],
    });
  const error = [errorAt("operations"), errorAt("guarded")].filter(Boolean).join(" ");
  return (
    <FormDialog form={form} title={type ? "Edit the object type" : "New object type"} onClose={onClose}>
      <NameFields form={form} />
      <div className="space-y-1.5">
        <div className={`${GRID} caption items-end!`}>
          <span>Operations</span>
          {NARROWING_LAYERS.map((layer) => (
            <span key={layer} data-tone={layer} className="text-center text-tone">
              {LAYER_LOOKS[layer].title} guard
            </span>
          ))}
        </div>
        {operations.map((operation, index) => (
          <div key={index} className={GRID}>
            <input
              className="control"
              required
              aria-label={`Operation ${index + 1}`}
              aria-invalid={errorAt(`operations[${index}]`) ? true : undefined}
              autoFocus={operation.was === undefined && index > 0}
              value={operation.name}
              onChange={(event) => change(index, { name: event.target.value })}
            />
            {NARROWING_LAYERS.map((layer) => (
              <input
                key={layer}
                type="checkbox"
                className="size-4 justify-self-center"
                aria-label={`${LAYER_LOOKS[layer].title} guard on operation ${index + 1}`}
                checked={operation[layer]}
                onChange={(event) => change(index, { [layer]: event.target.checked })}
              />
            ))}
            <Button
              look="quiet"
              icon={X}
              label={`Remove operation ${index + 1}`}
              onClick={() => set({ operations: operations.toSpliced(index, 1) })}
            />
          </div>
        ))}
        {error && (
          <p role="alert" className="text-xs text-deny">
            {error}
          </p>
        )}
        <Button look="quiet" icon={Plus} onClick={add}>
          Add an operation
        </Button>
        <p className="text-xs text-muted">
          A guarded operation is allowed only through a role of that layer. With no such role, nobody may do it.
        </p>
      </div>
    </FormDialog>
  );
}

export function ObjectTypeEditor({ stored }: { stored?: Stored<ObjectType> }) {
  return (
    <EditOpener {...editOrNew(stored, "object type")}>
      {(close) => <ObjectTypeForm stored={stored} onClose={close} />}
    </EditOpener>
  );
}
