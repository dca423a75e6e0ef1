import { connect } from "node:net";
import type pg from "pg";

/** What PostgreSQL, or a pooler, told a client as it connected. pg keeps it in fields that its types leave out. */
interface BackendKey {
  processID: number;
  secretKey: number;
}

const CANCEL_REQUEST_CODE = 80877102;
const CANCEL_REQUEST_BYTES = 16;
const LONGEST_CANCEL = 5000;

export const backendKeyOf = (client: pg.Client) => client as pg.Client & BackendKey;

/**
 * Asks that whatever a client is running be stopped. This needs no free connection, and passes through a pooler.
 * There is no answer: the query fails, or it goes on.
 */
export function requestCancel(client: pg.Client): void {
  const { host, port, processID, secretKey } = backendKeyOf(client);
  const request = Buffer.alloc(CANCEL_REQUEST_BYTES);
  [CANCEL_REQUEST_BYTES, CANCEL_REQUEST_CODE, processID, secretKey].forEach((field, index) =>
    request.writeInt32BE(field, index * 4),
  );
  const socket = host.startsWith("/") ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  socket.on("error", () => undefined);
  socket.setTimeout(LONGEST_CANCEL, () => socket.destroy());
  // The other side closes first, since a pooler may drop the request of a client that has left.
  socket.resume().unref().write(request);
}
