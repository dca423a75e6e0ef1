import type pg from "pg";

type Statement = string | pg.QueryConfig | pg.Submittable;
type Callback = (error: unknown, result?: unknown) => void;

const BEGINS = /^\s*(BEGIN|START TRANSACTION)\b/i;
const ENDS = /^\s*(COMMIT|END|ROLLBACK(?!\s+TO\b))\b/i;

/**
 * Behind a pooler, each transaction may run on another connection: a SET would be lost to us, and left for strangers.
 * So this makes every transaction of a client set its own settings, and gives a lone statement a transaction.
 */
export function setInEachTransaction(client: pg.Client, assignments: string[]): void {
  const send = client.query.bind(client) as (statement: Statement, values?: unknown) => Promise<unknown>;
  const settings = assignments.map((assignment) => `SET LOCAL ${assignment}`).join("; ");
  let isInTransaction = false;
  let previous: Promise<unknown> = Promise.resolve();

  async function begin(text: string): Promise<unknown> {
    // The default level is read as the transaction begins, before any setting could change it.
    const level = /ISOLATION LEVEL/i.test(text) ? "" : "SET TRANSACTION ISOLATION LEVEL READ COMMITTED;";
    const [result] = (await send(`${text}; ${level} ${settings}`)) as unknown[];
    return result;
  }

  async function sendAlone(statement: Statement, values: unknown): Promise<unknown> {
    try {
      await begin("BEGIN");
      const result = await send(statement, values);
      await send("COMMIT");
      return result;
    } catch (error) {
      await send("ROLLBACK").catch(() => undefined);
      throw error;
    }
  }

  function sendInTurn(statement: string | pg.QueryConfig, values: unknown): Promise<unknown> {
    const text = typeof statement === "string" ? statement : statement.text;
    if (BEGINS.test(text)) {
      isInTransaction = true;
      return begin(text);
    }
    if (!isInTransaction) return sendAlone(statement, values);
    if (ENDS.test(text)) isInTransaction = false;
    return send(statement, values);
  }

  function query(statement: Statement, ...rest: unknown[]): unknown {
    if (typeof statement !== "string" && "submit" in statement) {
      if (!isInTransaction) throw new Error("Behind a pooler, rows can be streamed only inside a transaction.");
      return send(statement);
    }
    const callback = typeof rest.at(-1) === "function" ? (rest.pop() as Callback) : undefined;
    const answer = previous.then(() => sendInTurn(statement, rest[0]));
    previous = answer.catch(() => undefined);
    return callback ? void answer.then((result) => callback(undefined, result), callback) : answer;
  }

  client.query = query as pg.Client["query"];
}
