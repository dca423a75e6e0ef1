import { collectDefaultMetrics, Counter, Gauge, Registry } from "prom-client";
import type { ApiService } from "../api/service";

/** Each is read when it is scraped, so a decision pays only for one addition. */
export function metricsFor({ store: { live }, decisions, outcomes, canDecide }: ApiService): Registry {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  const gauge = (name: string, help: string, read: () => number) =>
    new Gauge({
      name: `fa_rbac_${name}`,
      help,
      registers: [registry],
      collect() {
        this.set(read());
      },
    });
  const counter = (
    name: string,
    help: string,
    labelNames: string[],
    read: () => [labels: Record<string, string>, total: number][],
  ) =>
    new Counter({
      name: `fa_rbac_${name}`,
      help,
      labelNames,
      registers: [registry],
      collect() {
        this.reset();
        for (const [labels, total] of read()) this.inc(labels, total);
      },
    });
  gauge("ready", "1 while this server may decide.", () => Number(canDecide()));
  gauge("policy_revision", "The revision that this server decides by.", () => live.revision);
  gauge("policy_users", "Users in the policy.", () => live.engine.policy.user.size);
  gauge("policy_roles", "Roles in the policy.", () => live.engine.policy.role.size);
  gauge("decision_log_queue", "Decisions waiting to be written.", () => decisions.queueLength);
  counter("decision_log_dropped_total", "Decisions that this server could not record.", [], () => [
    [{}, decisions.droppedHere],
  ]);
  counter("decisions_total", "Decisions, by the reason for a denial.", ["outcome"], () =>
    Object.entries(outcomes).map(([outcome, total]) => [{ outcome }, total]),
  );
  return registry;
}
