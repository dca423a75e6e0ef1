import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { ServicePermission } from "@/lib/auth/permissions";
import { isStorable } from "@/lib/base/text/unicode";
import { inNfc, queryOf, segmentToName, type PageProps } from "@/lib/console/links";
import { openModel, openPageModel, type Model } from "@/lib/console/model";
import { requirePageContext } from "@/lib/console/viewer";
import { ModelProvider, type ModelFacts } from "../ui/model-context";
import { ViewBanner } from "./view-banner";

interface Options {
  permission?: ServicePermission;
  /** For a page about the running service, which is the same whatever draft or date is open. */
  isAlwaysLive?: boolean;
  isForSimulator?: boolean;
}

function factsOf({ view, zone, mayEdit, may }: Model): ModelFacts {
  // A broken draft's page shows the live policy, and so must its pickers and downloads.
  const shown = view.kind === "draft" && view.isBroken ? "live" : view.token;
  return {
    view: shown,
    browsedView: view.kind === "past" && view.isSimulatorOnly ? "live" : shown,
    draftId: view.kind === "draft" ? view.id : undefined,
    zone,
    mayEdit,
    mayReadHistory: may("history.read"),
  };
}

/** A page of the console: it checks the permission, opens the policy in view, and decodes the names in the path. */
export function modelPage<Param extends string = never>(
  render: (model: Model, query: URLSearchParams, names: Record<Param, string>) => ReactNode | Promise<ReactNode>,
  { permission = "policy.read", isAlwaysLive = false, isForSimulator }: Options = {},
) {
  return async function ModelPage({ params, searchParams }: PageProps<Param>) {
    const context = await requirePageContext(permission);
    const query = inNfc(queryOf(await searchParams));
    const segments = Object.entries<string>(await params);
    const names = Object.fromEntries(segments.map(([key, segment]) => [key, segmentToName(segment)]));
    if (!Object.values(names).every(isStorable)) notFound();
    const model = await (isAlwaysLive ? openModel(context, "live") : openPageModel(context, { isForSimulator }));
    const content = await render(model, query, names as Record<Param, string>);
    return (
      <ModelProvider facts={factsOf(model)}>
        {!isAlwaysLive && <ViewBanner view={model.view} zone={model.zone} />}
        {content}
      </ModelProvider>
    );
  };
}

export const titleFrom =
  (param: string) =>
  async ({ params }: PageProps<string>) => ({ title: segmentToName((await params)[param] ?? "") });
