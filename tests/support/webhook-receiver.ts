import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/**
 * Keeps what it is sent. `answer` gives the status for each message, perhaps with headers, and may be replaced.
 * Where it gives nothing, the request is left hanging, and its `respond` answers it later.
 */
export async function startReceiver(answer = () => 204) {
  const receiver = { answer, messages: [] };
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const respond = (status, headers = {}) => response.writeHead(status, headers).end();
    const message = { ...JSON.parse(body), body, path: request.url, headers: request.headers, respond };
    receiver.messages.push(message);
    const reply = receiver.answer(message);
    if (reply) respond(...[reply].flat());
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return Object.assign(receiver, {
    url: `http://127.0.0.1:${server.address().port}/hook`,
    sequences: () => receiver.messages.map(({ data }) => data.sequence),
    close() {
      server.close();
      server.closeAllConnections();
    },
  });
}

let shared;

/** For tests that only need a webhook to exist. */
export async function exampleWebhook() {
  shared ??= startReceiver();
  return { name: "A webhook", url: (await shared).url, events: ["draft.discarded"] };
}
