import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { Refusal } from "../base/refusal";

/** Gives the port, which the system picks where it is 0. */
export function listen(server: Server, host: string, port: number): Promise<number> {
  const explanations: Record<string, string> = {
    EADDRINUSE: `Port ${port} on ${host} is already in use. Stop what is using it, or set PORT to another.`,
    EACCES: `This user may not listen on port ${port}. Set PORT to 1024 or above.`,
  };
  return new Promise((resolve, reject) => {
    server.once("error", (error: NodeJS.ErrnoException) => {
      reject(
        new Refusal(
          "unavailable",
          explanations[error.code ?? ""] ?? `Cannot listen on ${host}:${port} (${error.message}). Check HOST.`,
        ),
      );
    });
    server.listen(port, host, () => resolve((server.address() as AddressInfo).port));
  });
}

export function originOf(host: string, port: number): string {
  const reachable = host === "0.0.0.0" || host === "::" ? "localhost" : host;
  return `http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${port}`;
}
