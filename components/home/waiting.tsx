import { PencilRuler, TriangleAlert, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { SEVERITIES, severityOf } from "@/lib/analysis/lint/finding";
import { isRefusal } from "@/lib/base/refusal";
import { count, formatNumber, joinWords } from "@/lib/base/text/phrases";
import { findingsOf } from "@/lib/console/findings";
import type { Model } from "@/lib/console/model";
import { listDrafts } from "@/lib/operations/drafts/list-drafts";
import { TextLink } from "../names/names";

/** With more, looking for findings takes seconds, which a visit to Home must not cost. */
const MOST_USERS_LINTED = 20_000;
const MOST_DRAFTS = 3;

export function WaitingLine({ icon: Icon, tone, children }: { icon: LucideIcon; tone: string; children: ReactNode }) {
  return (
    <li className="flex gap-2.5 px-4 py-2.5">
      <Icon size={15} data-tone={tone} className="mt-1 shrink-0 text-tone" aria-hidden />
      <span className="min-w-0 leading-6">{children}</span>
    </li>
  );
}

export async function WaitingDrafts({ model }: { model: Model }) {
  const { items } = await listDrafts(model.context, { all: true });
  return (
    <>
      {items.slice(0, MOST_DRAFTS).map(({ id, name, author }) => (
        <WaitingLine key={id} icon={PencilRuler} tone="neutral">
          The draft <TextLink href={`/drafts/${id}`}>{name}</TextLink>, by {author}, is not published yet.
        </WaitingLine>
      ))}
      {items.length > MOST_DRAFTS && (
        <WaitingLine icon={PencilRuler} tone="neutral">
          And <TextLink href="/drafts">{count(items.length - MOST_DRAFTS, "more draft")}</TextLink>.
        </WaitingLine>
      )}
    </>
  );
}

export async function WaitingFindings({ model }: { model: Model }) {
  const orUnknown = (error: unknown) => (isRefusal(error) ? undefined : Promise.reject(error));
  const findings = model.policy.user.size > MOST_USERS_LINTED ? undefined : await findingsOf(model).catch(orUnknown);
  if (!findings)
    return (
      <WaitingLine icon={TriangleAlert} tone="neutral">
        <TextLink href="/findings">Findings</TextLink> are not counted here.
      </WaitingLine>
    );
  const counts = SEVERITIES.map(
    (severity) => [severity, findings.filter(({ kind }) => severityOf(kind) === severity).length] as const,
  );
  const present = counts.filter(([, amount]) => amount > 0);
  return (
    findings.length > 0 && (
      <WaitingLine icon={TriangleAlert} tone={present[0]?.[0] === "high" ? "deny" : "object"}>
        The policy has <TextLink href="/findings">{count(findings.length, "finding")}</TextLink>:{" "}
        {joinWords(present.map(([severity, amount]) => `${formatNumber(amount)} ${severity}`))} in severity.
      </WaitingLine>
    )
  );
}
