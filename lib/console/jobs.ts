import type { Stage, Watch } from "../jobs/slices";
import { attempt, type Outcome } from "./adapters";

/** One line of a job's answer. The last is its outcome. */
export type JobEvent<Value> = { progress: number; stage?: Stage } | Outcome<Value>;

const PROGRESS_INTERVAL = 150;

/** Answers with lines of JSON as long work goes on. If the browser leaves, the work is told to stop. */
export function jobResponse<Value>(work: (watch: Watch) => Promise<Value>): Response {
  const cancelled = new AbortController();
  const body = new ReadableStream({
    async start(controller) {
      const send = (event: JobEvent<Value>) =>
        cancelled.signal.aborted || controller.enqueue(new TextEncoder().encode(`${JSON.stringify(event)}\n`));
      let untold: JobEvent<Value> | undefined;
      const telling = setInterval(() => {
        if (untold) send(untold);
        untold = undefined;
      }, PROGRESS_INTERVAL);
      const onProgress = (progress: number, stage?: Stage) => (untold = { progress, stage });
      const outcome = await attempt(() => work({ signal: cancelled.signal, onProgress }));
      clearInterval(telling);
      send(outcome);
      if (!cancelled.signal.aborted) controller.close();
    },
    cancel: () => cancelled.abort(),
  });
  return new Response(body, {
    headers: { "Content-Type": "application/x-ndjson", "Cache-Control": "no-store, no-transform" },
  });
}
