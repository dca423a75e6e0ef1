import { joinWords } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import type { Directory } from "@/lib/operations/directory/get-directory";
import { EditButton } from "../forms/edit-button";
import { TextLink } from "../names/names";
import { Card, Code, Muted } from "../ui/card";
import { MappingEditor } from "./mapping-editor";
import { shortSource } from "./sources";

const ROW = "grid gap-x-4 gap-y-0.5 px-4 py-2.5 sm:grid-cols-[12rem_minmax(0,1fr)]";

const MEANINGS = new Map([
  ["emails", "(the primary address, else the one for work)"],
  ["manager", "(stored as that user's id here)"],
]);

function Source({ source }: { source: string | null }) {
  if (source === null) return <Muted>Not filled by the directory</Muted>;
  const short = shortSource(source);
  return (
    <>
      <Code>{short}</Code> <Muted>{MEANINGS.get(short)}</Muted>
    </>
  );
}

export function MappingCard({ directory }: { directory: Directory }) {
  const { idFrom, mapping, undeclared } = directory;
  const actions = (
    <div className="flex gap-2">
      <EditButton
        text="Fill in again"
        submission={{
          url: "/api/console/directory",
          body: "{}",
          title: "Fill everyone's attributes from what the directory last sent?",
          verb: "Fill them in",
          done: "Filled in",
        }}
      />
      <MappingEditor idFrom={idFrom} mapping={mapping} />
    </div>
  );
  return (
    <Card
      flush
      className="max-w-4xl"
      title="What fills each field of a user"
      hint="A value that does not fit its declaration clears the attribute, and is listed under Activity."
      actions={actions}
    >
      <dl className="divide-y">
        <div className={ROW}>
          <dt className="font-medium">Id</dt>
          <dd>
            <Code>{idFrom}</Code> <Muted>(as first sent: the id does not follow later changes)</Muted>
          </dd>
        </div>
        <div className={ROW}>
          <dt className="font-medium">Name</dt>
          <dd>
            <Code>displayName</Code>
          </dd>
        </div>
        {Object.entries(mapping).map(([name, source]) => (
          <div key={name} className={ROW}>
            <dt className="wrap-anywhere">
              <TextLink href={links.attribute("user", name)}>{name}</TextLink>
            </dt>
            <dd>
              <Source source={source} />
            </dd>
          </div>
        ))}
      </dl>
      {undeclared.length > 0 && (
        <p className="border-t px-4 py-3 text-muted">
          The directory would also fill {joinWords(undeclared)}. To use one in a rule,{" "}
          <TextLink href="/attributes">declare a user attribute</TextLink> of that name, and then choose Fill in again.
        </p>
      )}
    </Card>
  );
}
