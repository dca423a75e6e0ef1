"use client";

import clsx from "clsx";
import { FileUp } from "lucide-react";
import { useState, type ReactNode } from "react";
import { buttonClass } from "../ui/button";

interface Props {
  onFiles(files: File[]): void;
}

export function FileButton({ onFiles, isPrimary, children }: Props & { isPrimary?: boolean; children: ReactNode }) {
  return (
    <label
      className={clsx(
        buttonClass(isPrimary ? "primary" : "plain"),
        "relative cursor-pointer outline-offset-2 outline-focus has-focus-visible:outline-2",
      )}
    >
      {children}
      <input
        type="file"
        multiple
        className="sr-only"
        onChange={({ target }) => {
          onFiles([...(target.files ?? [])]);
          target.value = "";
        }}
      />
    </label>
  );
}

const SOURCES = [
  [
    "Tables",
    "Staff lists, objects, assignments, grants, permission matrices and user–permission pairs, as CSV, TSV, XLSX or Markdown.",
  ],
  [
    "Other systems",
    "A Casbin model with its policy, a Keycloak realm export, Kubernetes RBAC manifests, Google Cloud roles or an ABAC Lab file.",
  ],
  ["A whole policy", "A YAML or JSON document, such as an export from this page."],
];

export function DropZone({ onFiles }: Props) {
  const [isOver, setIsOver] = useState(false);
  return (
    <div className="space-y-4">
      <div
        className={clsx(
          "flex flex-col items-center gap-3 rounded-lg border border-dashed px-4 py-10 transition-colors",
          isOver ? "border-focus bg-sunken" : "border-edge",
        )}
        onDragOver={(event) => (event.preventDefault(), setIsOver(true))}
        onDragLeave={() => setIsOver(false)}
        onDrop={(event) => (event.preventDefault(), setIsOver(false), onFiles([...event.dataTransfer.files]))}
      >
        <FileUp size={24} className="text-muted" aria-hidden />
        <p className="font-semibold">Drop a file here</p>
        <FileButton isPrimary onFiles={onFiles}>
          Choose files
        </FileButton>
      </div>
      <dl className="grid gap-x-6 gap-y-3 sm:grid-cols-3">
        {SOURCES.map(([name, what]) => (
          <div key={name}>
            <dt className="font-medium">{name}</dt>
            <dd className="text-xs text-muted">{what}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
