import type { Cell } from "../lib/formats/exported-table";
import { TABLE_FORMATS } from "../lib/formats/table-export";
import { printTable, sizesIn } from "./support/figures";
import { plainOrganisation, seeded } from "./support/organisation";
import { consoleUsage, signIn, Site } from "./support/servers";
import { timeWizard } from "./support/wizard";

const DEPARTMENTS = 50;
const each = <Item>(amount: number, make: (index: number) => Item) =>
  Array.from({ length: amount }, (_, at) => make(at));

/** A role for each department, so that everyone on the list gains access. */
const POLICY = {
  format: 1,
  attributes: { user: { department: "string" } },
  objectTypes: Object.fromEntries(each(DEPARTMENTS, (at) => [`records-${at}`, { operations: ["read", "write"] }])),
  staticRoles: Object.fromEntries(
    each(DEPARTMENTS, (at) => [
      `staff-${at}`,
      { rule: `user.department == "d${at}"`, permissions: { [`records-${at}`]: ["*"] } },
    ]),
  ),
};

async function staffList(users: number, format: "csv" | "xlsx"): Promise<Blob> {
  const below = seeded(1);
  const columns = ["id", "name", "department", "grade", "fte", "on call", "hired", "email"];
  const rows = each(users, (at): Cell[] => [
    String(at).padStart(7, "0"),
    `Fictional Person ${at}`,
    `d${below(DEPARTMENTS)}`,
    below(12),
    (1 + below(4)) / 4,
    below(2) ? "yes" : "no",
    `${2000 + below(26)}-${1 + below(12)}-${1 + below(28)}`,
    `person${at}@example.org`,
  ]);
  const parts: BlobPart[] = [];
  for await (const part of TABLE_FORMATS[format].write({ columns, rows, stamp: {} })) parts.push(part as BlobPart);
  // In one piece, as a browser sends a file.
  return new Blob([await new Blob(parts).arrayBuffer()]);
}

export async function run(args: string[] = []): Promise<void> {
  const rows: (string | number)[][] = [];
  await Site.during(async (site) => {
    for (const users of sizesIn(args, [100_000])) {
      for (const format of ["csv", "xlsx"] as const) {
        const file = await staffList(users, format);
        const server = await site.serve(await site.databaseWith(plainOrganisation(0)));
        await server.call("PUT", "/api/v1/policy", JSON.stringify(POLICY));
        const seconds = await timeWizard(server, await signIn(server), file, `staff.${format}`);
        const front = await server.usage();
        const child = await consoleUsage(server);
        rows.push([
          users,
          format.toUpperCase(),
          ...seconds,
          seconds.reduce((sum, step) => sum + step),
          front.cpuSeconds + child.cpuSeconds,
          front.peakMegabytes,
          child.peakMegabytes,
        ]);
        await server.stop();
      }
    }
  });
  const head = [
    "Users",
    "File",
    "Read, s",
    "Preview, s",
    "Store, s",
    "In all, s",
    "Server CPU, s",
    "Front's peak, MB",
    "Console's peak, MB",
  ];
  printTable("A staff list of 8 columns, through the import wizard", head, rows);
}
