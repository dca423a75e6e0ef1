import { once } from "node:events";
import { connect, createServer } from "node:net";

const NOTIFICATION = "A".charCodeAt(0);

/** A relay on the loopback address, between a server and the tests' PostgreSQL, that fails on demand. */
export async function faultyNetworkTo(databaseUrl) {
  const target = new URL(databaseUrl);
  const links = new Set();
  const faults = { isDown: false, isSilent: false, losesNotices: false, losesNextCommitReply: false };
  const counts = { lostNotices: 0 };

  const relay = createServer((client) => {
    client.on("error", () => {});
    if (faults.isDown) return client.destroy();
    const database = connect(Number(target.port), target.hostname).on("error", () => {});
    const link = { client, database, isSilent: faults.isSilent, isDoomed: false };
    links.add(link);
    client.on("close", () => (links.delete(link), database.destroy()));
    database.on("close", () => link.isSilent || client.destroy());
    client.on("data", (bytes) => {
      if (link.isSilent) return;
      if (faults.losesNextCommitReply && bytes.includes("COMMIT\0"))
        [link.isDoomed, faults.losesNextCommitReply] = [true, false];
      database.write(bytes);
    });
    let unread = Buffer.alloc(0);
    database.on("data", (bytes) => {
      if (link.isDoomed) return client.destroy();
      if (link.isSilent) return;
      unread = Buffer.concat([unread, bytes]);
      // Each message is a letter, then its own length.
      while (unread.length >= 5 && unread.length > unread.readInt32BE(1)) {
        const message = unread.subarray(0, 1 + unread.readInt32BE(1));
        unread = unread.subarray(message.length);
        if (faults.losesNotices && message[0] === NOTIFICATION) counts.lostNotices++;
        else client.write(message);
      }
    });
    for (const socket of [client, database]) socket.setNoDelay();
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");

  const dropConnections = () => links.forEach(({ client }) => client.destroy());
  return {
    url: databaseUrl.replace(`:${target.port}/`, `:${relay.address().port}/`),
    faults,
    counts,
    dropConnections,
    cut: () => ((faults.isDown = true), dropConnections()),
    /** As when a machine vanishes: nothing is closed, and the connections of that time never answer again. */
    silence: () => ((faults.isSilent = true), links.forEach((link) => (link.isSilent = true))),
    mend: () => Object.assign(faults, { isDown: false, isSilent: false }),
    close: () => (relay.close(), dropConnections()),
  };
}
