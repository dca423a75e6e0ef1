// The entry point of the console process, which the front starts and watches.
import { messageOf } from "../../base/text/phrases";
import { TERMS_VARIABLE, type ConsoleTerms } from "../link";
import { FrontLink } from "./front-link";

const terms: ConsoleTerms = JSON.parse(process.env[TERMS_VARIABLE] ?? "");
// Its secrets are for no program that this one starts.
delete process.env[TERMS_VARIABLE];

const front = new FrontLink();
try {
  await (await import("./serve-console")).serveConsole(terms, front);
} catch (error) {
  await front.tell({ kind: "failed", message: messageOf(error) });
  process.exitCode = 2;
}
// Next leaves timers running.
process.exit();
