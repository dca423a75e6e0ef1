import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Organisation } from "./organisation";
import { isTimeless, questionsFor, requestOf } from "./questions";
import type { Server } from "./servers";

// A load generator on bare sockets. An HTTP client takes more time than the servers do, and would hide their difference.

export interface Exchange {
  request: Uint8Array;
  answer: string;
}

const QUESTIONS = 60_000;

export function evaluationsFor(organisation: Organisation, key: string): Exchange[] {
  return questionsFor(organisation, QUESTIONS)
    .filter(isTimeless)
    .map((question) => {
      const body = JSON.stringify(requestOf(question, organisation.isLayered));
      const head = [
        "POST /access/v1/evaluation HTTP/1.1",
        "Host: localhost",
        `Authorization: Bearer ${key}`,
        "Content-Type: application/json",
        `Content-Length: ${body.length}`,
      ];
      const request = Buffer.from([...head, "", body].join("\r\n"));
      return { request, answer: JSON.stringify({ decision: question.answer }) };
    });
}

/** Sends exchanges in order over connections that it keeps open, and checks every answer. */
export class Load {
  private sent = 0;

  constructor(
    private readonly server: Pick<Server, "origin">,
    private readonly exchanges: Exchange[],
  ) {}

  /** As fast as the server answers. Gives the number of answers. */
  async saturate(connections: number, milliseconds: number): Promise<number> {
    const [end, sentBefore] = [performance.now() + milliseconds, this.sent];
    await this.onConnections(connections, async (socket) => {
      while (performance.now() < end) await this.exchange(socket);
    });
    return this.sent - sentBefore;
  }

  /**
   * One request a millisecond until the work ends, whether or not the earlier ones are answered.
   * Each latency counts from when its request was due to be sent, if it had to wait for a connection.
   */
  async steadilyDuring(connections: number, work: () => Promise<unknown>): Promise<number[]> {
    const [latencies, due, waiting] = [[] as number[], [] as number[], [] as (() => void)[]];
    let isOver = false;
    const sending = this.onConnections(connections, async (socket) => {
      while (!isOver || due.length > 0) {
        const start = due.shift();
        if (start === undefined) await new Promise<void>((resolve) => waiting.push(resolve));
        else await this.exchange(socket).then(() => latencies.push(performance.now() - start));
      }
    });
    await sleep(100);
    let next = performance.now();
    const pace = setInterval(() => {
      for (const now = performance.now(); next <= now; next++) {
        due.push(now);
        // In turn, since the server closes a connection that stays unused.
        waiting.shift()?.();
      }
    }, 1);
    const working = work().finally(() => {
      clearInterval(pace);
      isOver = true;
      for (const wake of waiting) wake();
    });
    await Promise.all([sending, working]);
    return latencies;
  }

  private async onConnections(count: number, talk: (socket: Socket) => Promise<void>): Promise<void> {
    const { hostname: host, port } = new URL(this.server.origin);
    const run = async () => {
      const socket = connect({ host, port: Number(port), noDelay: true }).setEncoding("latin1");
      await once(socket, "connect");
      await talk(socket).finally(() => socket.destroy());
    };
    await Promise.all(Array.from({ length: count }, run));
  }

  /** Both servers write an answer in one piece, so one read is one answer. Anything else fails the check. */
  private exchange(socket: Socket): Promise<void> {
    const { request, answer } = this.exchanges[this.sent++ % this.exchanges.length]!;
    socket.write(request);
    return new Promise((resolve, reject) => {
      socket.once("data", (text: string) =>
        text.startsWith("HTTP/1.1 200") && text.endsWith(answer)
          ? resolve()
          : reject(new Error(`Expected ${answer}, but got ${text}`)),
      );
    });
  }
}
