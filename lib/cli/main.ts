import { Command, CommanderError, Option } from "commander";
import manifest from "../../package.json";
import { hasCode } from "../base/coded-error";
import { isRefusal } from "../base/refusal";
import { messageOf } from "../base/text/phrases";
import { IMPORT_KINDS } from "../formats/kinds";

// Each command is loaded when it is run, so that help is quick and offline commands load neither Next nor Prisma.

const program = new Command("fa-rbac")
  .description("An access-control console and decision service: static, dynamic and object roles must all agree.")
  .version(manifest.version)
  .option("--json", "print JSON")
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();

const finish = (exitCode: number) => void (process.exitCode = exitCode);
const withGlobals = <Options>(options: Options) => ({ ...options, ...program.opts<{ json?: boolean }>() });

const fileCommand = (name: string) =>
  program
    .command(name)
    .option("--encoding <name>", "where it is not recognised: such as windows-1252, cp949, shift_jis or gbk");

const tableCommand = (name: string) =>
  fileCommand(name)
    .option("--delimiter <name>", "comma, semicolon, tab, bar or space")
    .option("--header-row <number>", "the row of the header; 0 if there is none")
    .option("--column <header=meaning>", "a field such as id, an attribute's name, or ignore; repeatable", collect)
    .option(
      "--mark <mark=meaning>",
      "what a mark grants: no, yes, or operations such as read,write; repeatable",
      collect,
    )
    .option("--status <value=meaning>", "whether a status means enabled or disabled; repeatable", collect)
    .option("--sheet <name>", "which sheet of a workbook, or which table of a Markdown document")
    .option("--save-mapping <file>", "write these choices to a file, for the next table with the same header")
    .option("--mapping <file>", "read with the choices that were saved there");

program
  .command("serve")
  .description("run the console and the APIs")
  .option("--decisions-only", "answer decisions, filters, health and metrics, and never load the console")
  .addOption(new Option("--dev", "compile the console on demand").hideHelp())
  .action(async (options) => {
    const settings = (await import("../server/settings")).loadSettings();
    await (await import("../server/serve")).serve(settings, options);
    // A connection to a database that has gone silent would keep the process alive.
    process.exit();
  });

fileCommand("check")
  .description("decide JSON Lines requests against a policy file")
  .argument("[requests]", "a file of AuthZEN requests, one a line; - is standard input", "-")
  .requiredOption("--policy <file>", "the policy document")
  .option("--explain", "add the trace to each decision")
  .action(async (requests, options) => finish(await (await import("./check")).check(requests, options)));

fileCommand("test")
  .description("run a policy document's tests")
  .argument("<file>", "the policy document")
  .action(async (file, options) => finish(await (await import("./test")).test(file, withGlobals(options))));

fileCommand("lint")
  .description("list what is wrong or needless in a policy document")
  .argument("<file>", "the policy document")
  .option("--at <instant>", "the RFC 3339 instant to judge it at; the default is now")
  .action(async (file, options) => finish(await (await import("./lint")).lint(file, withGlobals(options))));

fileCommand("types")
  .description("print the object types, operations and attributes as TypeScript")
  .argument("[file]", "the policy document; - is standard input; the default is the stored policy")
  .action(async (file, options) => finish(await (await import("./types")).printTypes(file, withGlobals(options))));

fileCommand("diff")
  .description("show who gains and loses what between two policy documents")
  .argument("<old>", "the earlier document")
  .argument("<new>", "the later document")
  .option("--at <instant>", "the RFC 3339 instant to compare at; the default is now")
  .action(async (older, newer, options) =>
    finish(await (await import("./diff")).diff(older, newer, withGlobals(options))),
  );

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

tableCommand("mine")
  .description("print a policy document with the fewest roles that give the same access")
  .argument("<file>", "user-permission pairs, or a policy document (.yaml, .yml or .json); - is standard input")
  .option("--into <file>", "a policy document to add the pairs to, whose users' attributes can make rules")
  .action(async (file, options) => finish(await (await import("./mine")).mine(file, withGlobals(options))));

tableCommand("convert")
  .description("print a policy document made from another system's files")
  .argument("<files...>", "the files to read")
  .addOption(new Option("--from <kind>", "what they are").choices(Object.keys(IMPORT_KINDS)).makeOptionMandatory())
  .option("--type <attribute=type>", "in place of the proposed type; repeatable", collect)
  .option("--dates <order>", "day-first or month-first")
  .option("--decimal <mark>", "point or comma")
  .option("--duplicates <keep>", "of rows or objects with one id, keep the first or the last")
  .option("--timezone <name>", "of dates that name no zone; the default is UTC")
  .option("--at <instant>", "the RFC 3339 instant by which leaving dates have passed; the default is now")
  .option("--object-type <name>", "for a list of objects with no column of types")
  .option("--roles-as-users", "make every Casbin subject a user")
  .option("--realm <name>", "which realm of a Keycloak export")
  .action(async (files, options) => finish(await (await import("./convert")).convert(files, withGlobals(options))));

fileCommand("import")
  .description("replace the stored policy with a document")
  .argument("<file>", "the policy document; - is standard input")
  .option("--dry-run", "show what would change, and change nothing")
  .option("--lift-guards", "confirm that guards may be lifted")
  .option("--merge", "change only what the document states")
  .option("--keep-people", "replace the model alone: users, objects, members, owners and delegations stay")
  .option("--note <text>", "why, for the log")
  .action(async (file, options) => finish(await (await import("./import")).importFile(file, withGlobals(options))));

program
  .command("export")
  .description("print the stored policy")
  .option("--without-people", "print the model alone, for keeping in git")
  .action(async (options) => finish(await (await import("./export")).printStoredPolicy(withGlobals(options))));

program
  .command("backup")
  .description("write the whole database to a file, history and accounts included")
  .argument("<file>", "the file to make")
  .action(async (file, options) => finish(await (await import("./backup")).backUp(file, withGlobals(options))));

program
  .command("restore")
  .description("load a backup into a new, empty database")
  .argument("<file>", "a file made by backup")
  .action(async (file, options) => finish(await (await import("./backup")).restore(file, withGlobals(options))));

program
  .command("audit")
  .description("work on the change log")
  .command("verify")
  .description("check the hash chain, and that the tables equal the replayed log")
  .option("--head <hash>", "a head hash noted earlier, which must still be in the log")
  .action(async (options) => finish(await (await import("./audit")).verify(withGlobals(options))));

program
  .command("admin")
  .description("work on console accounts")
  .command("reset-password")
  .description("give an account a new, random password")
  .argument("<email>", "the account's email address")
  .action(async (email, options) =>
    finish(await (await import("./admin")).printNewPassword(email, withGlobals(options))),
  );

// A reader such as `head` may leave early.
process.stdout.on("error", (error) => process.exit(hasCode(error, "EPIPE") ? undefined : 2));

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError))
    console.error(isRefusal(error) ? error.message : `fa-rbac failed: ${messageOf(error).trim()}`);
  finish(error instanceof CommanderError && error.exitCode === 0 ? 0 : 2);
}
