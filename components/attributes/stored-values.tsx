import { own } from "@/lib/base/json";
import { links } from "@/lib/console/links";
import type { AttributeValues } from "@/lib/policy/model";
import type { Attribute } from "@/lib/rules/attributes";
import { TextLink, valueInWords } from "../names/names";
import { Card, Facts, Muted } from "../ui/card";

export function StoredValues({ attributes, values }: { attributes: Attribute[]; values: AttributeValues }) {
  return (
    <Card title="Attributes">
      {attributes.length === 0 && <Muted>The policy declares none.</Muted>}
      <Facts
        rows={attributes.map(({ scope, name }) => [
          <TextLink key={name} href={links.attribute(scope, name)}>
            {name}
          </TextLink>,
          own(values, name) === undefined ? <Muted>Not set</Muted> : valueInWords(values[name]),
        ])}
      />
    </Card>
  );
}

export const textOfValues = (values: AttributeValues) => Object.values(values).join(" ");

const MOST_COLUMNS_SHOWN = 5;

/** A sortable column for each attribute. */
export function valueColumns(attributes: Attribute[]) {
  const valueOf = ({ name }: Attribute, values: AttributeValues) =>
    own(values, name) === undefined ? undefined : valueInWords(values[name]);
  const each = <Result,>(make: (attribute: Attribute) => Result) =>
    Object.fromEntries(attributes.map((attribute) => [`value:${attribute.name}`, make(attribute)]));
  return {
    columns: attributes.map(({ name, dynamic }, index) => ({
      id: `value:${name}`,
      label: name,
      sortable: true,
      hidden: dynamic || index >= MOST_COLUMNS_SHOWN,
    })),
    sorts: each(
      (attribute) =>
        ({ attributes: values }: { attributes: AttributeValues }) =>
          attribute.type === "list" ? valueOf(attribute, values) : (own(values, attribute.name) as string | undefined),
    ),
    cells: (values: AttributeValues) => each((attribute) => valueOf(attribute, values)),
  };
}
