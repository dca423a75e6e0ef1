import type { ReactNode } from "react";
import { links } from "@/lib/console/links";
import type { AttributeTrace } from "@/lib/engine/trace";
import { TextLink, valueInWords } from "../names/names";
import { Badge } from "../ui/badge";
import { Code, Facts } from "../ui/card";

const SOURCES = {
  stored: { tone: "neutral", children: "stored" },
  sent: { tone: "static", children: "from the request" },
  override: { tone: "object", children: "override" },
  dropped: { tone: "neutral", children: "dropped" },
  invalid: { tone: "deny", children: "invalid" },
} as const;

/** The values that rules will see, each with where it came from. */
export function AttributeTable({ attributes }: { attributes: AttributeTrace[] }) {
  const rows = attributes.map(({ scope, name, source, value, stored, note }): [ReactNode, ReactNode] => [
    <TextLink key="name" href={links.attribute(scope, name)}>
      <Code>
        {scope}.{name}
      </Code>
    </TextLink>,
    <>
      <span className={source === "dropped" ? "mr-2 line-through" : "mr-2 font-medium"}>{valueInWords(value)}</span>
      <Badge {...SOURCES[source]} />{" "}
      <span className="text-xs text-muted">
        {note} {stored !== undefined && `The stored value is ${valueInWords(stored)}.`}
      </span>
    </>,
  ]);
  return <Facts rows={rows} />;
}
