"use client";

import { useState, useSyncExternalStore, type SubmitEvent } from "react";

const never = () => () => {};

/**
 * Submits a plain form from script, which keeps what was typed after a failure.
 * The button waits for the script: without it, the browser would post the form itself.
 */
export function useSubmit<Failure>(
  send: (field: (name: string) => string, form: HTMLFormElement) => Promise<Failure | undefined>,
) {
  const isReady = useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
  const [state, setState] = useState<{ isBusy: boolean; failure?: Failure }>({ isBusy: false });
  async function onSubmit(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    const form = event.currentTarget;
    const data = new FormData(event.currentTarget);
    setState({ isBusy: true });
    setState({ isBusy: false, failure: await send((name) => String(data.get(name) ?? ""), form) });
  }
  return { form: { method: "post", onSubmit }, isDisabled: !isReady || state.isBusy, failure: state.failure };
}
