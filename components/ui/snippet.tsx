"use client";

import { Check, Copy } from "lucide-react";
import { useRef, useState } from "react";
import { Button } from "./button";
import { Highlighted } from "./highlighted";

/** Text to be copied. */
export function Snippet({ label, text, isCode }: { label: string; text: string; isCode?: boolean }) {
  const [copied, setCopied] = useState<string>();
  const block = useRef<HTMLPreElement>(null);
  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(text);
    } catch {
      // Browsers give plain HTTP sites no clipboard. Selected, the text is one keystroke away.
      getSelection()?.selectAllChildren(block.current!);
    }
  }
  return (
    <div className="flex items-start gap-2 rounded-lg bg-sunken p-2 pl-3">
      <pre ref={block} className="min-w-0 flex-1 py-1.5 font-mono text-xs leading-5 wrap-anywhere whitespace-pre-wrap">
        {isCode ? <Highlighted code={text} /> : text}
      </pre>
      <Button
        icon={copied === text ? Check : Copy}
        label={copied === text ? "Copied" : `Copy ${label}`}
        onClick={copy}
      />
    </div>
  );
}
