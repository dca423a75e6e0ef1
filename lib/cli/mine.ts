import { minedPolicy } from "../analysis/mining/apply";
import { minePairsInSteps, minePolicyInSteps } from "../analysis/mining/mine";
import type { Mining } from "../analysis/mining/mined-roles";
import { minimalityInWords, outcomeInWords, usersInWords } from "../analysis/mining/words";
import { Refusal } from "../base/refusal";
import { count, quote } from "../base/text/phrases";
import { finish } from "../base/work";
import { Engine } from "../engine/engine";
import { readPairs } from "../formats/pairs";
import { Report } from "../formats/report";
import { readPolicy } from "../policy/document/read";
import { printDocument } from "../policy/document/write";
import { documentAsStated } from "../policy/document/write-stated";
import { emptyPolicy, type Policy } from "../policy/model";
import { EXIT, print, printRemarks, withFiles, withSource, type DocumentFlags } from "./files";
import { withOptions, type TableFlags } from "./table-flags";

interface Options extends TableFlags, DocumentFlags {
  into?: string;
}

interface Mined {
  policy: Policy;
  /** The document that the policy was read from, if any. */
  stated?: unknown;
  mining: Mining;
}

const readDocument = (file: string, flags: DocumentFlags) =>
  withSource(file, flags, (source) => ({ policy: readPolicy(source), stated: source.data }));

export async function mine(file: string, { json, ...options }: Options & { json?: boolean }): Promise<number> {
  const { policy, stated, mining } = await (/\.(ya?ml|json)$/i.test(file) ? fromDocument : fromPairs)(file, options);
  await print(printDocument(documentAsStated(minedPolicy(policy, mining), stated), json ? "json" : "yaml"));
  for (const line of remarksOn(mining)) console.error(line);
  return EXIT.done;
}

async function fromDocument(file: string, { into, encoding }: Options): Promise<Mined> {
  if (into !== undefined) throw new Refusal("invalid", "--into goes with a file of pairs, not with a policy document.");
  const document = await readDocument(file, { encoding });
  return { ...document, mining: finish(minePolicyInSteps(new Engine(document.policy, Date.now))) };
}

async function fromPairs(file: string, { into, ...flags }: Options): Promise<Mined> {
  const report = new Report();
  const pairs = await withFiles([file], (files) =>
    withOptions(flags, { kind: "pairs", files, report }, (options) => readPairs(files[0]!.bytes, options, report)),
  );
  printRemarks(report);
  const document = into === undefined ? { policy: emptyPolicy() } : await readDocument(into, {});
  return { ...document, mining: finish(minePairsInSteps(pairs, document.policy)) };
}

function* remarksOn(mining: Mining): Iterable<string> {
  const { proposals, replaced, untouched } = mining;
  yield proposals.length > 0 ? `${outcomeInWords(mining)} ${minimalityInWords(mining)}` : "There is nothing to mine.";
  if (replaced.length > 0) yield `Replaced: ${count(replaced.length, "role")}.`;
  for (const { name, reason } of untouched) if (reason) yield `Left alone: ${quote(name)}. ${reason}`;
  for (const { name, nearMiss } of proposals) {
    if (!nearMiss) continue;
    yield `Near miss: ${quote(name)} is almost ${nearMiss.rule}`;
    if (nearMiss.unexpected.length > 0)
      yield `  Held outside the rule by ${usersInWords(mining, nearMiss.unexpected)}.`;
    if (nearMiss.lacking.length > 0) yield `  Matched, but not held by ${usersInWords(mining, nearMiss.lacking)}.`;
  }
}
