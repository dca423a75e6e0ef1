import pino, { type Logger } from "pino";
import { causeOf } from "../base/text/phrases";
import type { FollowerSettings } from "../store/follower";

/** Both processes write to one standard error, so each line says whose it is. */
export function openLog(level: string, name: "decisions" | "console"): Logger {
  return pino(
    {
      level,
      base: { process: name },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    process.stderr,
  );
}

export function faultReporter(log: Logger): (error: unknown) => void {
  return (error) =>
    log.error({ cause: causeOf(error), stack: (error as Error)?.stack?.match(/^ +at .*/gm) }, "A request failed");
}

export function absenceReporters(log: Logger): Pick<FollowerSettings, "onLost" | "onBack"> {
  return {
    onLost: (error) => log.error({ cause: causeOf(error) }, "Lost the database"),
    onBack: () => log.info("The database is back"),
  };
}
