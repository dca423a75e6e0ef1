import type { JobEvent } from "../../lib/console/jobs";
import type { SubmissionResult } from "../../lib/console/submission";
import type { Inspection } from "../../lib/formats/inspect";
import { millisecondsOf } from "./figures";
import type { Server } from "./servers";

/** The wizard's three requests, each with its time in seconds. */
export async function timeWizard(server: Server, cookie: string, file: Blob, name: string): Promise<number[]> {
  const headers = { Cookie: cookie, Origin: server.origin };
  const body = new FormData();
  body.append("file", file, name);
  const seconds: number[] = [];
  async function step<Value>(route: string): Promise<Value> {
    let text = "";
    const send = async () =>
      (text = await (await fetch(server.origin + route, { method: "POST", headers, body })).text());
    seconds.push((await millisecondsOf(send)) / 1000);
    const last: JobEvent<Value> = JSON.parse(text.trim().split("\n").at(-1)!);
    if (!("ok" in last) || !last.ok) throw new Error(`${route} failed: ${JSON.stringify(last)}`);
    return last.value;
  }
  const { problems } = await step<Inspection>("/api/console/import/inspect");
  if (problems.length > 0) throw new Error(problems[0]!.message);
  body.set("kind", "users");
  const preview = await step<SubmissionResult>("/api/console/import");
  if (preview.status !== "review") throw new Error("The list changed nothing.");
  const { status } = await step<SubmissionResult>(`/api/console/import?confirm=${preview.token}`);
  if (status !== "done") throw new Error("The list was not stored.");
  return seconds;
}
