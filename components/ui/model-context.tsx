"use client";

import { createContext, use, type ReactNode } from "react";

/** What controls need to know of the policy that the page was made from. */
export interface ModelFacts {
  /** The view's token. Requests carry it, since another tab may have moved the cookie to another view. */
  view?: string;
  /** The view that pickers search. It is the live one for someone who may see the past only in the simulator. */
  browsedView?: string;
  draftId?: string;
  zone: string;
  mayEdit: boolean;
  mayReadHistory?: boolean;
}

const Context = createContext<ModelFacts>({ zone: "UTC", mayEdit: false });

export const useModel = () => use(Context);

export function ModelProvider({ facts, children }: { facts: ModelFacts; children: ReactNode }) {
  return <Context value={facts}>{children}</Context>;
}
