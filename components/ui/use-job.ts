"use client";

import { useEffect, useRef, useState } from "react";
import type { Outcome } from "@/lib/console/adapters";
import type { JobEvent } from "@/lib/console/jobs";
import type { Stage } from "@/lib/jobs/slices";
import { NO_CONNECTION } from "./fetch-json";

type Told = Pick<Job, "progress" | "stage">;

async function readJob<Value>(response: Response, onProgress: (told: Told) => void): Promise<Outcome<Value>> {
  if (!response.ok) return { ok: false, problem: await response.json() };
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  for (let pending = "", read = await reader.read(); !read.done; read = await reader.read()) {
    const lines = (pending + read.value).split("\n");
    pending = lines.pop()!;
    for (const event of lines.map((line): JobEvent<Value> => JSON.parse(line))) {
      if ("ok" in event) return event;
      onProgress(event);
    }
  }
  return NO_CONNECTION;
}

export interface Job {
  isRunning: boolean;
  /** Undefined until the work has taken long enough to tell. */
  progress?: number;
  stage?: Stage;
  cancel(): void;
}

/** Runs long work on the server. `run` gives undefined if it was cancelled. */
export function useJob<Value>(): Job & { run(url: string, body?: BodyInit): Promise<Outcome<Value> | undefined> } {
  const [state, setState] = useState<Omit<Job, "cancel">>({ isRunning: false });
  const current = useRef<AbortController>(undefined);
  const cancel = () => current.current?.abort();
  useEffect(() => () => current.current?.abort(), []);
  async function run(url: string, body?: BodyInit) {
    cancel();
    const controller = (current.current = new AbortController());
    setState({ isRunning: true });
    const outcome = await fetch(url, { method: "POST", body, signal: controller.signal })
      .then((response) => readJob<Value>(response, (told) => setState({ isRunning: true, ...told })))
      .catch(() => NO_CONNECTION);
    if (current.current === controller) setState({ isRunning: false });
    return controller.signal.aborted ? undefined : outcome;
  }
  return { ...state, run, cancel };
}
