"use client";

import { EntryCard } from "@/components/entry/entry-card";
import { Button } from "@/components/ui/button";

export default function Failed({ error }: { error: { digest?: string } }) {
  const reference = error.digest ? ` The server's log has the cause, under ${error.digest}.` : "";
  return (
    <EntryCard
      title="This page could not be loaded"
      description={`The database may be out of reach. Nothing was changed.${reference}`}
    >
      <Button look="primary" onClick={() => location.reload()}>
        Try again
      </Button>
    </EntryCard>
  );
}
