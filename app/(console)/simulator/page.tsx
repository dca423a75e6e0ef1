import { FlaskConical } from "lucide-react";
import { notFound, redirect } from "next/navigation";
import { modelPage } from "@/components/shell/model-page";
import { Simulator } from "@/components/simulator/simulator";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { toStorable } from "@/lib/base/text/unicode";
import { queryOfDecision } from "@/lib/console/decisions";
import { links } from "@/lib/console/links";
import { unlessMissing } from "@/lib/console/model";
import { firstObjectId, openingQuery } from "@/lib/console/simulator/opening";
import { parseSimulatorQuery, queryOfTest, simulatorParams } from "@/lib/console/simulator/query";
import { simulate } from "@/lib/console/simulator/simulate";
import { getDecision } from "@/lib/operations/decisions/get-decision";

export const metadata = { title: "Simulator" };

export default modelPage(
  async (model, params) => {
    const { engine, policy } = model;
    const step = params.get("step") ?? undefined;
    const query = parseSimulatorQuery(params);
    if (params.has("decision")) {
      const id = toStorable(params.get("decision") ?? "");
      const decision = (await unlessMissing(getDecision(model.context, { id }))) ?? notFound();
      const opening = queryOfDecision(decision, engine.graph.vocabulary);
      redirect(links.simulator({ ...simulatorParams(opening), view: model.view.token }));
    }
    const example = policy.test.get(params.get("example") ?? "");
    if (example || !query.user || !query.type || !query.operation) {
      const opening = example ? queryOfTest(example, engine.graph.vocabulary) : openingQuery(engine, query, model.now);
      if (opening && query.session === "live")
        Object.assign(opening, { session: "live", sessionId: query.sessionId, at: undefined });
      if (opening?.user && opening.type && opening.operation)
        redirect(
          links.simulator({
            ...simulatorParams(opening),
            step,
            panel: params.get("panel") ?? undefined,
            view: params.get("view") ?? undefined,
          }),
        );
      return (
        <Page title="Simulator">
          <Card>
            <EmptyState
              icon={FlaskConical}
              title="There is nothing to simulate yet"
              action={<ButtonLink href="/">See the next step</ButtonLink>}
            >
              A request needs a user, and an object type with an operation.
            </EmptyState>
          </Card>
        </Page>
      );
    }
    const simulation = await simulate(model, { ...query, object: query.object || firstObjectId(engine, query.type) });
    return (
      <Simulator
        simulation={simulation}
        initialStep={step}
        initialPanel={params.get("panel")}
        mayDraft={model.may("drafts.write")}
        hasExamples={policy.test.size > 0}
      />
    );
  },
  { isForSimulator: true },
);
