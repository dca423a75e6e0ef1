import { z } from "zod";
import { FINDING_KINDS, type Finding, type FindingKind } from "../../analysis/lint/finding";
import { lintInSteps } from "../../analysis/lint/lint";
import { inSlices } from "../../jobs/slices";
import { joinKey } from "../../policy/model";
import { MINUTE } from "../../rules/instant";
import type { Database } from "../../store/database";
import { readUsage } from "../../store/decision-records";
import { readDepartures } from "../../store/departures";
import { apartFromRequest } from "../../store/request-scope";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { openView, READ_AT, VIEW_INPUT, type OpenedView } from "../policy/open-view";
import { layer } from "../schemas/basics";

const FINDING = z
  .object({
    kind: z.enum(Object.keys(FINDING_KINDS) as FindingKind[]),
    message: z.string(),
    why: z.string(),
    place: z
      .object({
        user: z.string(),
        layer,
        role: z.string(),
        objectType: z.string(),
        object: z.string(),
        constraint: z.string(),
        delegationOf: z.string(),
      })
      .partial()
      .describe(
        "Where it is mended: a user, a layer's role, an object type or its object, a constraint, or someone's delegation.",
      ),
  })
  .meta({ id: "Finding" });

async function findAll(db: Database, { engine, revision, at }: OpenedView): Promise<Finding[]> {
  const usage = await readUsage(db, at);
  const departures = await readDepartures(db, engine.policy, revision);
  return inSlices(lintInSteps(engine, at, usage, departures));
}

/** Kept for a minute, or until the policy changes. */
function findAllOrRecall(db: Database, view: OpenedView): Promise<Finding[]> {
  const { engine, at } = view;
  const kept = engine.memo("findings", (): { at?: number; findings?: Promise<Finding[]> } => ({}));
  if (kept.findings && Math.abs(at - (kept.at ?? 0)) <= MINUTE) return kept.findings;
  kept.at = at;
  kept.findings = apartFromRequest(() => findAll(db, view));
  kept.findings.catch(() => (kept.findings = undefined));
  return kept.findings;
}

/** What is wrong or needless in the policy. Asked for all, the gravest come first. */
export const listFindings = defineOperation({
  permission: "policy.read",
  input: z.object({
    ...PAGE_INPUT,
    ...VIEW_INPUT,
    /** So that paging through a table does not work them out again. */
    mayBeRecalled: z.boolean().optional(),
  }),
  output: pageSchema(FINDING).extend(READ_AT),
  async work(context, input) {
    const { searches, live } = context.store;
    const view = await openView(context, input);
    const find = input.mayBeRecalled ? findAllOrRecall : findAll;
    const findings = await find(searches, { ...view, engine: await live.steady(view.engine) });
    const page = pageOfUnsorted(input, findings, ({ kind, message }) => joinKey(kind, message));
    return {
      revision: view.revision,
      ...mapItems(page, (finding) => ({ ...finding, why: FINDING_KINDS[finding.kind].why })),
    };
  },
});
