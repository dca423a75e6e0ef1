import { z } from "zod";
import { settingsOf } from "../../policy/model";
import { toWallInput } from "../../policy/time-words";
import { DAY } from "../../rules/instant";
import { summarizeDecisions, type DecisionsOfADay, type FrequentDenial } from "../../store/decision-summary";
import { defineOperation } from "../kit/operation";
import { inProcess } from "../schemas/basics";

export const SUMMARISED_DAYS = 14;

/** How many requests were allowed and denied on each of the last days, by the policy's zone, and which were denied most. */
export const summarizeRecentDecisions = defineOperation({
  permission: "decisions.read",
  input: z.object({}),
  output: z.object({
    days: inProcess<DecisionsOfADay[]>(),
    denials: inProcess<FrequentDenial[]>(),
    isPartial: z.boolean(),
  }),
  async work({ store: { searches, live } }) {
    const { timezone } = settingsOf(live.engine.policy);
    const dayOf = (instant: number) => toWallInput(instant, timezone).slice(0, 10);
    const now = Date.now();
    const { quarters, denials, isPartial } = await summarizeDecisions(searches, now - SUMMARISED_DAYS * DAY);
    const today = Date.parse(dayOf(now));
    const days = Array.from({ length: SUMMARISED_DAYS }, (_, index) => ({
      day: new Date(today - (SUMMARISED_DAYS - 1 - index) * DAY).toISOString().slice(0, 10),
      allowed: 0,
      denied: 0,
    }));
    for (const { at, allowed, denied } of quarters) {
      const itsDay = dayOf(at);
      const ofDay = days.find(({ day }) => day === itsDay);
      if (!ofDay) continue;
      ofDay.allowed += allowed;
      ofDay.denied += denied;
    }
    return { days, denials, isPartial };
  },
});
