import { Readable } from "node:stream";
import pg from "pg";

const CHARACTERS_A_BATCH = 256 * 1024;

/**
 * The one text column of a query, in batches that are bounded by size, since a single row may hold megabytes.
 * While the reader is behind, the connection is paused. One that stops early must end the connection.
 */
export function streamRows(client: pg.Client, sql: string): AsyncIterable<string[]> {
  const socket = client.connection.stream;
  const batches = new Readable({ objectMode: true, highWaterMark: 2, read: () => socket.resume() });
  let batch: string[] = [];
  let characters = 0;
  const query = new pg.Query<{ line: string }>(sql);
  query.on("row", ({ line }) => {
    batch.push(line);
    characters += line.length;
    if (characters < CHARACTERS_A_BATCH) return;
    if (!batches.push(batch)) socket.pause();
    batch = [];
    characters = 0;
  });
  query.on("end", () => {
    socket.resume();
    if (batch.length > 0) batches.push(batch);
    batches.push(null);
  });
  query.on("error", (error) => batches.destroy(error));
  client.query(query);
  return batches;
}
