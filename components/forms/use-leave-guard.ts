"use client";

import { useEffect } from "react";

let unsavedForms = 0;
let placeOfEdits: { state: unknown; url: string } | undefined;

/** Asks first if a form has unsaved edits. Call it before navigating from code. */
export function mayLeave(): boolean {
  return unsavedForms === 0 || confirm("Leave without saving? Your edits will be lost.");
}

/** While a form has unsaved edits, closing the tab, following a link and going back all ask first. */
export function useLeaveGuard(hasEdits: boolean): void {
  useEffect(() => {
    if (!hasEdits) return;
    unsavedForms++;
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    addEventListener("beforeunload", (event) => event.preventDefault(), options);
    addEventListener(
      "click",
      (event) => {
        const link = (event.target as Element).closest?.("a[href]:not([target], [download], [href^='#'])");
        if (!link || event.ctrlKey || event.metaKey || event.shiftKey || mayLeave()) return;
        event.preventDefault();
        event.stopImmediatePropagation();
      },
      options,
    );
    placeOfEdits = { state: history.state, url: location.href };
    return () => {
      unsavedForms--;
      listening.abort();
    };
  }, [hasEdits]);
}

/** For the shell, which is there before the router listens. On the window, listeners run in the order of their adding. */
export function useBackGuard(): void {
  useEffect(() => {
    // Going back has already happened by the time that it is heard of, so staying means coming here again.
    function onBack(event: PopStateEvent): void {
      if (!placeOfEdits || mayLeave()) return;
      event.stopImmediatePropagation();
      history.pushState(placeOfEdits.state, "", placeOfEdits.url);
    }
    addEventListener("popstate", onBack);
    return () => removeEventListener("popstate", onBack);
  }, []);
}
