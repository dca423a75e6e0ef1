import { FlaskConical } from "lucide-react";
import { notFound } from "next/navigation";
import { StoredValues } from "@/components/attributes/stored-values";
import { DeleteButton } from "@/components/forms/edit-button";
import { TextLink } from "@/components/names/names";
import { ObjectEditor } from "@/components/objects/object-editor";
import { modelPage, titleFrom } from "@/components/shell/model-page";
import { ButtonLink } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { attributesOf, storedOf } from "@/lib/analysis/access/catalog";
import { links } from "@/lib/console/links";
import { findObject } from "@/lib/policy/model";

export const generateMetadata = titleFrom("id");

export default modelPage<"type" | "id">(({ engine, policy }, _, { type, id }) => {
  const object = findObject(policy, type, id) ?? notFound();
  const attributes = attributesOf(engine, "object");
  const actions = (
    <>
      <ButtonLink icon={FlaskConical} href={links.simulator({ type, object: id })}>
        Simulate
      </ButtonLink>
      <ObjectEditor stored={storedOf(object)} attributes={attributes} />
      <DeleteButton kind="object" keys={[[type, id]]} what={`${type} ${id}`} goTo="/objects" />
    </>
  );
  return (
    <Page
      parent={{ label: "Objects", href: "/objects" }}
      title={id}
      description={
        <>
          Of the type <TextLink href={links.objectType(type)}>{type}</TextLink>.
        </>
      }
      actions={actions}
    >
      <div className="max-w-xl">
        <StoredValues attributes={attributes} values={object.attributes} />
      </div>
    </Page>
  );
});
