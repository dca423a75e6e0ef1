import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

const [KEY_DATA, READY, IDLE] = [..."KZI"].map((letter) => letter.charCodeAt(0));

function simpleQuery(text) {
  const message = Buffer.from(`Q\0\0\0\0${text}\0`);
  message.writeInt32BE(message.length - 1, 1);
  return message;
}

/**
 * A relay on the loopback address that behaves like a pooler in transaction mode. It greets with a process id of its
 * own, and after each transaction it resets the session, as if the next one ran on another connection.
 */
export async function poolerBefore(databaseUrl) {
  const target = new URL(databaseUrl);
  const relay = createServer((client) => {
    const database = connect(Number(target.port), target.hostname);
    for (const socket of [client, database]) socket.setNoDelay().on("error", () => {});
    client.pipe(database).on("close", () => client.destroy());
    let unread = Buffer.alloc(0);
    let isResetting = false;
    database.on("data", (bytes) => {
      unread = Buffer.concat([unread, bytes]);
      while (unread.length >= 5 && unread.length > unread.readInt32BE(1)) {
        const message = unread.subarray(0, 1 + unread.readInt32BE(1));
        unread = unread.subarray(message.length);
        if (message[0] === KEY_DATA) message.writeInt32BE(-1, 5);
        const isIdle = message[0] === READY && message[5] === IDLE;
        if (isIdle) isResetting = !isResetting;
        if (isIdle && isResetting) database.write(simpleQuery("RESET ALL"));
        if (!isResetting) client.write(message);
      }
    });
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void relay.close());
  return databaseUrl.replace(`:${target.port}/`, `:${relay.address().port}/`);
}
