import { redirect } from "next/navigation";
import { discardDraft } from "@/app/actions/drafts";
import { DraftChanges } from "@/components/drafts/draft-changes";
import { ReplayView } from "@/components/drafts/replay-view";
import { ConfirmButton } from "@/components/forms/confirm-button";
import { EditButton } from "@/components/forms/edit-button";
import { OpenViewButton } from "@/components/history/as-of";
import { Comparison } from "@/components/history/compare-dates";
import { modelPage } from "@/components/shell/model-page";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { tabbed } from "@/components/ui/tabs";
import { count, joinFew } from "@/lib/base/text/phrases";
import { unlessMissing } from "@/lib/console/model";
import { mayDiscard } from "@/lib/operations/drafts/discard-draft";
import { getDraft } from "@/lib/operations/drafts/get-draft";
import { formatTime } from "@/lib/policy/time-words";

export const metadata = { title: "Draft" };

export default modelPage<"id">(
  async (model, query, { id }) => {
    const draft = (await unlessMissing(getDraft(model.context, { id }))) ?? redirect("/drafts");
    const { steps, clashes, problems, editors } = draft;
    const mayDraft = model.may("drafts.write");
    const others = editors.filter((editor) => editor !== draft.author);
    const alsoEdited = others.length > 0 ? `, also edited by ${joinFew(others)}` : "";
    const publication = {
      url: "/api/console/publish",
      params: { id },
      title: `Publish “${draft.name}”?`,
      verb: "Publish",
      done: "Published",
      goTo: "/?view=live",
    };
    const actions = (
      <>
        <OpenViewButton token={`draft:${id}`} href="/simulator">
          Simulate on it
        </OpenViewButton>
        <OpenViewButton token={`draft:${id}`} href="/roles/static">
          {mayDraft ? "Work in it" : "Look inside"}
        </OpenViewButton>
        {mayDiscard(model.context.principal, draft) && (
          <ConfirmButton
            title={`Discard “${draft.name}”`}
            description="Its changes are lost for good. The history will say who discarded it."
            verb="Discard"
            done="Discarded"
            action={discardDraft.bind(null, id)}
          />
        )}
        {steps.length > 0 && <EditButton look="primary" text="Publish" submission={publication} />}
      </>
    );
    return (
      <Page
        parent={{ label: "Drafts", href: "/drafts" }}
        title={draft.name}
        description={`Started by ${draft.author}${alsoEdited}, and last changed on ${formatTime(draft.updatedAt, model.zone)}.${model.mayEdit ? "" : " Only an administrator can publish it."}`}
        actions={actions}
      >
        {clashes.length > 0 && (
          <Notice kind="error" title="The policy has moved underneath this draft">
            {count(clashes.length, "thing that it changes has", "things that it changes have")} been changed since. Keep
            or drop each, and then it can be published.
          </Notice>
        )}
        {problems.length > 0 && (
          <Notice kind="error" title="It no longer fits the policy">
            {problems.slice(0, 8).map((problem) => (
              <p key={problem}>{problem}</p>
            ))}
            <p>Drop the changes that cause this.</p>
          </Notice>
        )}
        {await tabbed(`/drafts/${id}`, query, {
          changes: {
            label: "Changes",
            count: steps.length,
            render: () => <DraftChanges zone={model.zone} draft={draft} mayDraft={mayDraft} query={query} />,
          },
          impact: { label: "Impact", render: () => <Comparison params={{ earlier: "live", later: `draft:${id}` }} /> },
          replay: { label: "Replay", render: () => <ReplayView draftId={id} /> },
        })}
      </Page>
    );
  },
  { isAlwaysLive: true },
);
