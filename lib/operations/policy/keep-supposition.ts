import { z } from "zod";
import { changesFor, type Supposition } from "../../analysis/simulation/supposition";
import type { Plan } from "../../policy/changes";
import type { Vocabulary } from "../../rules/attributes";
import { defineOperation } from "../kit/operation";
import { inProcess, text } from "../schemas/basics";
import { applyChange, CHANGE_INPUT, CHANGE_OUTPUT, type Basis } from "./apply-change";

/** Turns what was supposed in the simulator into a real change. */
export const keepSupposition = defineOperation({
  permission: "drafts.write",
  input: z.object({
    user: text,
    object: z.object({ type: text, id: text }),
    /** What a supposed value means depends on how its attribute is declared where the change goes. */
    suppositionIn: inProcess<(vocabulary: Vocabulary) => Supposition>(),
    ...CHANGE_INPUT,
  }),
  output: CHANGE_OUTPUT,
  async work(context, { user, object, suppositionIn, ...how }) {
    function plan({ engine }: Basis): Plan {
      const changes = changesFor(engine.focusOn(user, object), user, object, suppositionIn(engine.graph.vocabulary));
      return { changes, refuseConflicts: true };
    }
    return applyChange(context, { ...how, intent: { action: "user.save", isQuick: true, plan } });
  },
});
