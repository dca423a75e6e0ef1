"use client";

import { useRouter } from "next/navigation";
import { useState } from "react";
import { toast } from "sonner";
import { sameData } from "@/lib/base/json";
import type { Outcome } from "@/lib/console/adapters";
import type { ProblemDocument } from "@/lib/http/problem";
import { NO_CONNECTION } from "../ui/fetch-json";
import { Notice } from "../ui/notice";
import { useLeaveGuard } from "./use-leave-guard";

/** Like useForm, for what is no part of the policy and is done by a server action: accounts, keys, sessions. */
export function useActionForm<Values extends object, Value>(
  initial: Values,
  act: (values: Values) => Promise<Outcome<Value>>,
  done: string,
  onDone?: (value: Value) => void,
) {
  const router = useRouter();
  const [values, setValues] = useState(initial);
  const [saved, setSaved] = useState(initial);
  const [state, setState] = useState<{ isBusy: boolean; problem?: ProblemDocument }>({ isBusy: false });
  const hasEdits = !sameData(values, saved);
  useLeaveGuard(hasEdits);
  async function save() {
    setState({ isBusy: true });
    const outcome = await act(values).catch(() => NO_CONNECTION);
    setState({ isBusy: false, problem: outcome.ok ? undefined : outcome.problem });
    if (!outcome.ok) return;
    setSaved(values);
    toast(`${done}.`);
    router.refresh();
    onDone?.(outcome.value);
  }
  const { problem, isBusy } = state;
  return {
    values,
    set: (changes: Partial<Values>) => setValues((current) => ({ ...current, ...changes })),
    errorAt: (field: string) => (problem?.field === field ? problem.detail : undefined),
    notice: problem && !problem.field ? <Notice kind="error">{problem.detail}</Notice> : undefined,
    dialog: null,
    save,
    hasEdits,
    isBusy,
  };
}
