import { own } from "@/lib/base/json";
import { links } from "@/lib/console/links";
import { columnOfAttribute } from "@/lib/console/listings";
import type { AttributeValues } from "@/lib/policy/model";
import type { Attribute } from "@/lib/rules/attributes";
import { DirectoryMark } from "../directory/marks";
import { TextLink, valueInWords } from "../names/names";
import { Card, Facts, Muted } from "../ui/card";

interface Props {
  attributes: Attribute[];
  values: AttributeValues;
  /** The names of those that the directory fills. */
  managed?: string[];
}

export function StoredValues({ attributes, values, managed = [] }: Props) {
  const legend = managed.length > 0 && (
    <>
      <DirectoryMark /> marks those that the directory fills.
    </>
  );
  return (
    <Card title="Attributes" hint={legend}>
      {attributes.length === 0 && <Muted>The policy declares none.</Muted>}
      <Facts
        rows={attributes.map(({ scope, name }) => [
          <span key={name}>
            <TextLink href={links.attribute(scope, name)}>{name}</TextLink>{" "}
            {managed.includes(name) && <DirectoryMark />}
          </span>,
          own(values, name) === undefined ? <Muted>Not set</Muted> : valueInWords(values[name]),
        ])}
      />
    </Card>
  );
}

const MOST_COLUMNS_SHOWN = 5;

/** A sortable column for each attribute. */
export function valueColumns(attributes: Attribute[]) {
  const valueOf = ({ name }: Attribute, values: AttributeValues) =>
    own(values, name) === undefined ? undefined : valueInWords(values[name]);
  const each = <Result,>(make: (attribute: Attribute) => Result) =>
    Object.fromEntries(attributes.map((attribute) => [columnOfAttribute(attribute), make(attribute)]));
  return {
    columns: attributes.map((attribute, index) => ({
      id: columnOfAttribute(attribute),
      label: attribute.name,
      sortable: true,
      hidden: attribute.dynamic || index >= MOST_COLUMNS_SHOWN,
    })),
    cells: (values: AttributeValues) => each((attribute) => valueOf(attribute, values)),
  };
}
