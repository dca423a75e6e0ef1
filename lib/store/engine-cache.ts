import type { Engine } from "../engine/engine";
import { SizedCache } from "../jobs/sized-cache";
import { inSlices } from "../jobs/slices";
import { Turns } from "../jobs/turns";
import { weighPolicyInSteps } from "../policy/weight";

const MOST_ENGINES = 3;

/** Keeps the views that were opened last. They are made one at a time, so that many requests make no more of them. */
export class EngineCache<Key, View extends { engine?: Engine }> {
  private readonly kept = new SizedCache<Key, View>(MOST_ENGINES);
  private readonly turns = new Turns(1);

  async open(key: Key, make: () => Promise<View>): Promise<View> {
    return this.kept.get(key) ?? this.turns.take(async () => this.kept.get(key) ?? this.keep(key, await make()));
  }

  private async keep(key: Key, view: View): Promise<View> {
    return this.kept.set(key, view, view.engine ? await inSlices(weighPolicyInSteps(view.engine.policy)) : 0);
  }
}
