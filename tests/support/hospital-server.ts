import { afterAll, beforeAll, beforeEach } from "vitest";
import { SMALL_HOSPITAL, textOf } from "./policies";
import { restorerOf, startServer } from "./processes";

/** One server for a file's tests. Each of them starts from the small hospital. */
export function hospitalServer(settings = {}) {
  const server = {};
  beforeAll(async () => void Object.assign(server, await startServer(settings)));
  const restore = restorerOf(textOf(SMALL_HOSPITAL));
  beforeEach(() => restore(server));
  afterAll(() => server.stop());
  return server;
}
