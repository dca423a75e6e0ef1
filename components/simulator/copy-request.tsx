"use client";

import { Terminal } from "lucide-react";
import { useState } from "react";
import { asCheckCommand, asCurlCommand } from "@/lib/console/simulator/copy";
import type { Simulation } from "@/lib/console/simulator/simulate";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Notice } from "../ui/notice";
import { Snippet } from "../ui/snippet";

function Snippets({ simulation }: { simulation: Simulation }) {
  const snippets = [
    { title: "fa-rbac check", hint: "Offline, on a file made with fa-rbac export.", ...asCheckCommand(simulation) },
    { title: "curl", hint: "Against this server's decision API.", ...asCurlCommand(simulation, location.origin) },
  ];
  return snippets.map(({ title, hint, text, warnings }) => (
    <section key={title} aria-label={title} className="space-y-2">
      <h3 className="font-semibold">
        {title} <span className="ml-1 font-normal text-muted">{hint}</span>
      </h3>
      <Snippet label={`the ${title} command`} text={text} />
      {warnings.map((warning) => (
        <Notice key={warning} kind="warning">
          {warning}
        </Notice>
      ))}
    </section>
  ));
}

export function CopyRequest({ simulation }: { simulation: Simulation }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button icon={Terminal} onClick={() => setOpen(true)}>
        Copy as…
      </Button>
      {isOpen && (
        <Dialog wide title="Copy this request" onClose={() => setOpen(false)}>
          <Snippets simulation={simulation} />
        </Dialog>
      )}
    </>
  );
}
