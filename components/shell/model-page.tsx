import type { ReactNode } from "react";
import { can, type Right } from "@/lib/auth/rights";
import { queryOf, segmentToName, type PageProps } from "@/lib/console/links";
import { modelFor, modelOfView, type Model } from "@/lib/console/model";
import { requireViewer } from "@/lib/console/viewer";
import { ModelProvider } from "../ui/model-context";
import { ViewBanner } from "./view-banner";

interface Options {
  right?: Right;
  /** For a page about the running service, which is the same whatever draft or date is open. */
  isAlwaysLive?: boolean;
}

/** A page of the console: it checks the viewer's right, opens the policy in view, and decodes the names in the path. */
export function modelPage<Param extends string = never>(
  render: (model: Model, query: URLSearchParams, names: Record<Param, string>) => ReactNode | Promise<ReactNode>,
  { right = "read", isAlwaysLive = false }: Options = {},
) {
  return async function ModelPage({ params, searchParams }: PageProps<Param>) {
    const viewer = await requireViewer(right);
    const query = queryOf(await searchParams);
    const names = Object.fromEntries(
      Object.entries<string>(await params).map(([key, segment]) => [key, segmentToName(segment)]),
    );
    const model = await (isAlwaysLive ? modelOfView(viewer, "live") : modelFor(viewer));
    const { view, zone, mayEdit } = model;
    const content = await render(model, query, names as Record<Param, string>);
    return (
      <ModelProvider
        facts={{
          view: view.token,
          draftId: view.kind === "draft" ? view.id : undefined,
          zone,
          mayEdit,
          mayReadHistory: can(viewer.role, "readHistory"),
        }}
      >
        {!isAlwaysLive && <ViewBanner view={view} zone={zone} />}
        {content}
      </ModelProvider>
    );
  };
}

export const titleFrom =
  (param: string) =>
  async ({ params }: PageProps<string>) => ({ title: segmentToName((await params)[param]!) });
