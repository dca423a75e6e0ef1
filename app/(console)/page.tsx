import { FlaskConical, Users } from "lucide-react";
import Link from "next/link";
import { LogFailure } from "@/components/decisions/log-failure";
import { Attention } from "@/components/home/attention";
import { RecentDecisions } from "@/components/home/decisions";
import { FirstPolicy } from "@/components/home/first-policy";
import { NextSteps, stepsFor } from "@/components/home/next-steps";
import { RecentChanges } from "@/components/home/recent-changes";
import { modelPage } from "@/components/shell/model-page";
import { ButtonLink } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { LAYER_LOOKS } from "@/components/ui/tones";
import { FailingWebhooks } from "@/components/webhooks/failing-webhooks";
import { formatNumber } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import { getDecisionLog } from "@/lib/operations/decisions/get-decision-log";
import { isEmptyPolicy } from "@/lib/policy/model";
import { LAYERS } from "@/lib/rules/attributes";

export const metadata = { title: "Home" };

export default modelPage(async (model, query) => {
  const { policy, engine, revision, mayEdit, may } = model;
  const { failure } = await getDecisionLog(model.context, {});
  const failures = (
    <>
      <LogFailure failure={failure} zone={model.zone} />
      <FailingWebhooks model={model} />
    </>
  );
  if (isEmptyPolicy(policy) && mayEdit && !query.has("start")) {
    return (
      <Page
        title="Welcome to FA-RBAC"
        description="The policy is empty, so every request is denied. How would you like to begin?"
      >
        {failures}
        <FirstPolicy />
      </Page>
    );
  }
  if (stepsFor(policy).some(({ isDone }) => !isDone)) {
    return (
      <Page title="Home" description="Nothing is allowed until a static role grants it.">
        {failures}
        <NextSteps policy={policy} />
      </Page>
    );
  }
  const tiles = [
    {
      href: "/users",
      tone: "neutral",
      icon: Users,
      title: "Users",
      question: "Who is asking?",
      amount: policy.user.size,
    },
    ...LAYERS.map((layer) => ({
      ...LAYER_LOOKS[layer],
      href: links.roles(layer),
      tone: layer,
      title: `${LAYER_LOOKS[layer].title} roles`,
      amount: engine.graph.roles[layer].size,
    })),
  ];
  return (
    <Page
      title="Home"
      description={`Revision ${formatNumber(revision)}. A request is allowed only where all three layers of roles agree.`}
      actions={
        <ButtonLink look="primary" icon={FlaskConical} href="/simulator">
          Simulate a request
        </ButtonLink>
      }
    >
      {failures}
      <div className="grid grid-cols-2 gap-3 lg:grid-cols-4">
        {tiles.map(({ href, tone, icon: Icon, title, question, amount }) => (
          <Link
            key={href}
            href={href}
            prefetch={false}
            data-tone={tone}
            className="rounded-lg border bg-surface px-4 py-3 hover:border-tone"
          >
            <span className="flex items-center gap-1.5 font-medium text-tone">
              <Icon size={15} aria-hidden />
              {title}
            </span>
            <span className="block text-2xl font-semibold tabular-nums">{formatNumber(amount)}</span>
            <span className="text-xs text-muted">{question}</span>
          </Link>
        ))}
      </div>
      <RecentDecisions model={model} />
      <div className="grid items-start gap-4 lg:grid-cols-2">
        <Attention model={model} />
        {may("history.read") && (await RecentChanges(model))}
      </div>
    </Page>
  );
});
