"use client";

import { autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { linter } from "@codemirror/lint";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { useEffect, useEffectEvent, useRef } from "react";
import type { Subjects } from "@/lib/rules/builder";
import { suggestionsFor } from "@/lib/rules/completion";
import type { RuleProblem } from "@/lib/rules/parse";

const TOKENS: [RegExp, string][] = [
  [/^"(?:[^"\\]|\\.)*"?|^'(?:[^'\\]|\\.)*'?/, "string"],
  [/^\d[\d.]*|^(?:true|false)\b/, "number"],
  [/^in\b|^&&|^\|\||^!(?!=)/, "keyword"],
  [/^\w+/, "variableName"],
];

const cel = StreamLanguage.define({
  token(stream) {
    const token = TOKENS.find(([pattern]) => stream.match(pattern))?.[1];
    if (!token) stream.next();
    return token ?? null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.string, color: "var(--allow)" },
  { tag: tags.number, color: "var(--object)" },
  { tag: tags.keyword, color: "var(--dynamic)" },
]);

const theme = EditorView.theme({
  "&": { border: "1px solid var(--edge)", borderRadius: "6px" },
  "&.cm-focused": { outline: "2px solid var(--focus)" },
  ".cm-content": { minHeight: "4.5rem", padding: "8px 4px", caretColor: "var(--ink)" },
  ".cm-placeholder": { color: "var(--muted)" },
  ".cm-tooltip": {
    background: "var(--surface)",
    border: "1px solid var(--edge)",
    borderRadius: "6px",
    overflow: "hidden",
  },
  ".cm-lintRange-error": { background: "none", textDecoration: "underline wavy var(--deny)" },
});

function complete(subjects: Subjects, context: CompletionContext) {
  const word = context.matchBefore(/[\w.]+/);
  if (!word && !context.explicit) return null;
  const { kept, options } = suggestionsFor(word?.text ?? "", subjects);
  return { from: (word?.from ?? context.pos) + kept, options };
}

interface Props {
  initial: string;
  subjects: Subjects;
  problemsIn(source: string): RuleProblem[];
  onSource(source: string): void;
}

export default function CelEditor({ initial, subjects, problemsIn, onSource }: Props) {
  const parent = useRef<HTMLDivElement>(null);
  const report = useEffectEvent(onSource);
  const open = useEffectEvent(
    (onChange: (source: string) => void) =>
      new EditorView({
        doc: initial,
        parent: parent.current!,
        extensions: [
          [
            history(),
            keymap.of([...defaultKeymap, ...historyKeymap]),
            EditorView.lineWrapping,
            cel,
            syntaxHighlighting(colours),
            theme,
          ],
          placeholder("Type a rule. Ctrl-Space lists the names."),
          EditorView.contentAttributes.of({ "aria-label": "Rule in CEL" }),
          autocompletion({ icons: false, override: [(context) => complete(subjects, context)] }),
          linter(
            ({ state: { doc } }) =>
              problemsIn(doc.toString()).map(({ message, start, end }) => ({
                severity: "error",
                message,
                from: Math.max(0, Math.min(start, doc.length - 1)),
                to: Math.min(doc.length, Math.max(end, start + 1)),
              })),
            { delay: 200 },
          ),
          EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
        ],
      }),
  );
  useEffect(() => {
    const view = open((source) => report(source));
    return () => view.destroy();
  }, []);
  return <div ref={parent} />;
}
