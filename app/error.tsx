"use client";

import { EntryCard } from "@/components/entry/entry-card";
import { Button } from "@/components/ui/button";
import { TIMED_OUT, TIMED_OUT_ADVICE } from "@/lib/base/timed-out";

function TimedOut() {
  return (
    <EntryCard title="This search took too long" description={`It was stopped. ${TIMED_OUT_ADVICE}`}>
      <div className="flex gap-2">
        <Button look="primary" onClick={() => history.back()}>
          Go back
        </Button>
        <Button onClick={() => location.reload()}>Try again</Button>
      </div>
    </EntryCard>
  );
}

export default function Failed({ error }: { error: { digest?: string } }) {
  if (error.digest === TIMED_OUT) return <TimedOut />;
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
