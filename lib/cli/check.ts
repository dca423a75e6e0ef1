import { Refusal } from "../base/refusal";
import { messageOf } from "../base/text/phrases";
import type { Engine } from "../engine/engine";
import { readCircumstances } from "../engine/read-circumstances";
import { explainMalformed, isAccessRequest, refusal, type Decision } from "../engine/request";
import { inMegabytes, LIMITS } from "../policy/limits";
import { EXIT, loadEngine, print, readChunks, type DocumentFlags } from "./files";
import { lineBatches } from "./lines";

export async function check(
  requests: string,
  options: DocumentFlags & { policy: string; explain?: boolean },
): Promise<number> {
  if (requests === "-" && options.policy === "-")
    throw new Refusal("invalid", "The policy and the requests cannot both come from standard input.");
  const engine = await loadEngine(options.policy, options);
  let lineNumber = 0;
  let exitCode: number = EXIT.done;
  for await (const lines of lineBatches(readChunks(requests))) {
    let output = "";
    for (const line of lines) {
      lineNumber++;
      if (line.trim() === "") continue;
      let answer = answerLine(engine, line, options.explain);
      if (typeof answer === "string") {
        const message = `line ${lineNumber}: ${answer}`;
        console.error(message);
        [answer, exitCode] = [refusal(message), EXIT.badInput];
      }
      output += `${JSON.stringify(answer)}\n`;
    }
    await print(output);
  }
  return exitCode;
}

/** The decision, or what is wrong with the line. */
function answerLine(engine: Engine, line: string, explain = false): Decision | string {
  if (Buffer.byteLength(line) > LIMITS.requestBytes)
    return `A request may have ${inMegabytes(LIMITS.requestBytes)} at most.`;
  if (line.includes("\ufffd")) return "This is not valid UTF-8 text. Save the file as UTF-8.";
  let request: unknown;
  try {
    request = JSON.parse(line.trim());
  } catch (error) {
    return `This is not valid JSON: ${messageOf(error)}.`;
  }
  if (!isAccessRequest(request)) return explainMalformed(request);
  const circumstances = readCircumstances(request as object);
  if (typeof circumstances === "string") return circumstances;
  // JSON has no dates, and a bare number could be seconds or milliseconds.
  if ("at" in request && typeof request.at !== "string") return "at must be an RFC 3339 instant, not a number.";
  return explain ? engine.explain(request, circumstances) : engine.decide(request, circumstances);
}
