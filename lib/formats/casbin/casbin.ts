import { addTo, getOrCreate, groupBy } from "../../base/collections";
import { joinFew, quote } from "../../base/text/phrases";
import { ALL_OPERATIONS, joinKey } from "../../policy/model";
import { decodeFile } from "../encoding";
import type { InputFile } from "../kinds";
import type { ReadOptions } from "../options";
import { refusal, type Report } from "../report";
import { RoleBook, type Entry } from "../role-book";
import { readCasbinLines } from "./lines";
import { readCasbinModel, type Comparison } from "./model";

/** Casbin follows no more role links than this. */
const DEEPEST = 10;

type Links = Map<string, string[]>;

/** What Casbin reaches from a name, the name included, and whether there is more beyond its limit. */
function follow(links: Links, start: string): { reached: string[]; isCutOff: boolean } {
  const depths = new Map([[start, 0]]);
  let isCutOff = false;
  for (const [name, depth] of depths) {
    for (const next of links.get(name) ?? []) {
      if (depths.has(next)) continue;
      if (depth === DEEPEST) isCutOff = true;
      else depths.set(next, depth + 1);
    }
  }
  return { reached: [...depths.keys()], isCutOff };
}

/**
 * Each subject becomes a static role. With domains there is one for each domain,
 * paired with a dynamic role that holds only while `context.domain` is that domain.
 */
export function documentFromCasbin([modelFile, policyFile, extra]: InputFile[], options: ReadOptions, report: Report) {
  if (!modelFile || !policyFile || extra)
    throw refusal("invalid", "Casbin takes two files: the model, then the policy.");
  const textOf = ({ bytes }: InputFile) => decodeFile(bytes, options, report);
  const model = report.inFile(modelFile.name, () => readCasbinModel(textOf(modelFile), report));
  const lines = report.inFile(policyFile.name, () => readCasbinLines(textOf(policyFile), model, report));
  const { sub, dom, obj, act } = model.parts;
  const linesOf = (type: string | undefined) => lines.get(type ?? "") ?? [];
  const written = (type: string) => (fields: string[]) => [type, ...fields].join(", ");

  const rules = groupBy(linesOf("p"), (rule) => (rule[model.effectIndex] ?? "allow") === "allow");
  report.leaveOut("Lines that allow nothing", (rules.get(false) ?? []).map(written("p")));
  const unread = [...lines.keys()].filter((type) => !model.widths.has(type));
  report.leaveOut(
    "Lines that the matcher never reads",
    unread.flatMap((type) => linesOf(type).map(written(type))),
  );

  const roleLines = linesOf(sub.through ?? (model.widths.has("g") ? undefined : "g"));
  const roleNames = new Set(roleLines.map(([, role]) => role!));
  const subjects = new Set([
    ...linesOf("p").map((rule) => rule[sub.index]!),
    ...roleLines.map(([name]) => name!),
    ...roleNames,
  ]);
  const book = new RoleBook();
  for (const subject of subjects) if (options.rolesAsUsers || !roleNames.has(subject)) book.users.set(subject, {});

  const rulesByDomain = groupBy(rules.get(true) ?? [], (rule) => dom && rule[dom.index]);
  const linksByDomain = new Map(
    [...model.widths.keys()].map((type) => [type, groupBy(linesOf(type), (link) => link[2])]),
  );
  const domains = new Set([
    ...rulesByDomain.keys(),
    ...linesOf(sub.through).flatMap((link) => link[2] ?? (dom ? [] : [undefined])),
  ]);
  const domainOf = new Map<Entry, string | undefined>();
  const starred = new Set<string>();
  const flattened = new Set<string>();

  for (const domain of domains) {
    function linksOf({ through }: Comparison, direction: "up" | "down"): Links {
      const links: Links = new Map();
      const here = through && linksByDomain.get(through)!.get(model.widths.get(through) === 3 ? domain : undefined);
      for (const [name, group] of here || []) {
        if (direction === "up") addTo(links, name!, group!);
        else addTo(links, group!, name!);
      }
      return links;
    }
    function expander(comparison: Comparison): (rule: string[]) => string[] {
      const links = linksOf(comparison, "down");
      const known = new Map<string, string[]>();
      return ({ [comparison.index]: group }) => getOrCreate(known, group!, () => follow(links, group!).reached);
    }
    function roleOf(subject: string, suffix = ""): Entry {
      const name = `${subject}${domain === undefined ? "" : `@${domain}`}${suffix}`;
      const role = book.role(name, joinKey(subject, domain ?? "", suffix));
      domainOf.set(role, domain);
      return role;
    }

    const typesOf = expander(obj);
    const operationsOf = expander(act);
    const links = linksOf(sub, "up");
    const granted = new Set<string>();
    for (const rule of rulesByDomain.get(domain) ?? []) {
      granted.add(rule[sub.index]!);
      for (const operation of operationsOf(rule)) {
        if (operation === ALL_OPERATIONS) starred.add(written("p")(rule));
        else for (const type of typesOf(rule)) roleOf(rule[sub.index]!).grant(type, operation);
      }
    }
    for (const subject of new Set([...granted, ...links.keys()])) {
      const juniors = links.get(subject) ?? [];
      const isUser = book.users.has(subject);
      const needsOwnRole = granted.has(subject) || roleNames.has(subject);
      if (needsOwnRole) for (const junior of juniors) roleOf(subject).juniors.add(roleOf(junior));
      if (!isUser) continue;
      const { reached, isCutOff } = follow(links, subject);
      if (isCutOff) {
        // Our inheritance has no limit, and would give this user more than Casbin does.
        const flat = roleOf(subject, " (flattened)");
        for (const name of reached) flat.grantAllOf(roleOf(name));
        book.assign(flat, subject);
        flattened.add(quote(subject));
      } else {
        for (const name of needsOwnRole ? [subject] : juniors) book.assign(roleOf(name), subject);
      }
    }
  }

  report.leaveOut('The action "*", which is only a name to Casbin but means all operations here', starred);
  if (flattened.size > 0)
    report.notes.push(
      `Casbin follows ${DEEPEST} links at most, so what it gives ${joinFew([...flattened])} is in a flattened role.`,
    );
  book.breakCycles(report);
  if (!dom) return book.document();
  const dynamicRoles = [...domainOf]
    .filter(([role]) => role.permissions.size > 0)
    .map(([{ name, written: permissions }, domain]) => [
      name,
      { staticRoles: [name], rule: `context.domain == ${JSON.stringify(domain)}`, permissions },
    ]);
  return {
    ...book.document(),
    attributes: { context: { domain: "string" } },
    dynamicRoles: Object.fromEntries(dynamicRoles),
  };
}
