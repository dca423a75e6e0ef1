import pg from "pg";
import { Refusal } from "../base/refusal";
import { messageOf, quote } from "../base/text/phrases";
import { connect } from "./connect";
import { readDatabaseUrl, withParameters } from "./database-url";

/** Whether a schema has FA-RBAC's tables. One that this role cannot write to is someone else's. */
async function holdsInstallation(client: pg.Client, schema: string): Promise<boolean> {
  const { rowCount } = await client.query(
    `SELECT 1 FROM pg_class JOIN pg_namespace space ON space.oid = relnamespace
     WHERE nspname = $1 AND relname IN ('LogChange', 'WildcardGrant') AND has_table_privilege(pg_class.oid, 'INSERT')`,
    [schema],
  );
  return rowCount === 2;
}

/** Null where the search path has no schema that this role may use. */
export async function currentSchema(client: pg.Client): Promise<string | null> {
  return (await client.query<{ name: string | null }>("SELECT current_schema() AS name")).rows[0]?.name ?? null;
}

/**
 * Release 0.1.0 ignored the URL's schema. Where it left its tables in the default one, starting afresh in the named
 * one would lose the policy, and open the set-up page. Gives the URL of the schema to use, and a warning if it differs.
 */
export async function settleSchema(url: string): Promise<{ url: string; warning?: string }> {
  const { schema: named, parameters } = readDatabaseUrl(url);
  if (named === undefined || parameters.get("strict_schema") === "true") return { url };
  const client = await connect(withParameters(url, { schema: undefined }));
  try {
    const usual = await currentSchema(client);
    if (usual === null || (await holdsInstallation(client, named)) || !(await holdsInstallation(client, usual)))
      return { url };
    const warning = [
      `DATABASE_URL names the schema ${quote(named)}, but FA-RBAC's tables are in ${quote(usual)}, so those are used.`,
      `Remove the schema from the URL, or add strict_schema=true to keep a separate installation in ${quote(named)}.`,
    ].join(" ");
    return { url: withParameters(url, { schema: usual }), warning };
  } finally {
    await client.end();
  }
}

/** For work that would be misleading on the empty tables that opening the store makes. */
export async function requireInstallation(url: string): Promise<void> {
  const client = await connect(url);
  try {
    const { rows } = await client.query<{ log: string | null }>(`SELECT to_regclass('"LogChange"')::text AS log`);
    if (!rows[0]?.log)
      throw new Refusal("not_found", "This database has not been used by FA-RBAC. Check DATABASE_URL and its schema.");
  } finally {
    await client.end();
  }
}

/** Call it in the migration lock. It looks first, since even IF NOT EXISTS needs the right to create schemas. */
export async function createSchemaIfMissing(client: pg.Client, schema: string): Promise<void> {
  const { rowCount } = await client.query("SELECT 1 FROM pg_namespace WHERE nspname = $1", [schema]);
  if (rowCount === 0) {
    await client.query(`CREATE SCHEMA ${pg.escapeIdentifier(schema)}`).catch((error) => {
      const remedy = "Create it, with the role of DATABASE_URL as its owner.";
      throw new Refusal("unavailable", `Cannot create the schema ${quote(schema)}: ${messageOf(error)}. ${remedy}`);
    });
  }
  if ((await currentSchema(client)) !== schema)
    throw new Refusal("unavailable", `The role of DATABASE_URL needs USAGE and CREATE on the schema ${quote(schema)}.`);
}
