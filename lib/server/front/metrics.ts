import { collectDefaultMetrics, Counter, Gauge, Registry } from "prom-client";
import type { DecisionService } from "../../api/service";
import type { ConsoleProcess } from "./console-process";

/** Each is read when it is scraped, so a decision pays only for one addition. */
export function metricsFor(
  { store: { live }, recorder, outcomes, canDecide }: DecisionService,
  child?: ConsoleProcess,
): Registry {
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
  const counter = (name: string, help: string, read: () => number) =>
    new Counter({
      name: `fa_rbac_${name}`,
      help,
      registers: [registry],
      collect() {
        this.reset();
        this.inc(read());
      },
    });

  gauge("ready", "1 while this server may decide.", () => Number(canDecide()));
  gauge("policy_revision", "The revision that this server decides by.", () => live.revision);
  gauge("policy_users", "Users in the policy.", () => live.engine.policy.user.size);
  gauge("policy_roles", "Roles in the policy.", () => live.engine.policy.role.size);
  new Counter({
    name: "fa_rbac_decisions_total",
    help: "Decisions, by the reason for a denial.",
    labelNames: ["outcome"],
    registers: [registry],
    collect() {
      this.reset();
      for (const [outcome, total] of Object.entries(outcomes)) this.inc({ outcome }, total);
    },
  });

  gauge("decision_log_queue", "Decisions waiting to be written.", () => recorder.state.queued);
  gauge("decision_log_failing", "1 while the decision log cannot be written.", () => (recorder.state.failure ? 1 : 0));
  counter("decision_log_write_failures_total", "Failed attempts to write it.", () => recorder.failedWrites);
  counter("decision_log_dropped_total", "Decisions that this server could not record.", () => recorder.dropped);
  if (!child) return registry;

  gauge("console_up", "1 while the console process takes requests.", () => Number(child.isUp));
  counter("console_restarts_total", "How often it has been started again.", () => child.restarts);
  gauge("console_resident_memory_bytes", "Its memory.", () => child.usage?.residentBytes ?? 0);
  gauge("console_peak_resident_memory_bytes", "The most that it has had.", () => child.usage?.peakResidentBytes ?? 0);
  counter("console_cpu_seconds_total", "Its CPU time.", () => child.usage?.cpuSeconds ?? 0);
  return registry;
}
