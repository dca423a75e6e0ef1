import { own } from "../base/json";
import { toStorable } from "../base/text/unicode";
import { KIND_NOUNS } from "../policy/labels";
import type { Kind } from "../policy/model";
import { DAY, formatInstant } from "../rules/instant";
import { containing, type Database } from "../store/database";
import type { LogEntry, Prisma } from "../store/generated/client";
import { policyChangeOf, type LoggedChange } from "../store/log";
import { withChanges } from "../store/read-log";
import { changeInWords } from "./change-words";
import { fromWallInput } from "./times";

const ACTIONS: Record<string, string> = {
  "policy.replace": "Replaced the policy",
  "policy.merge": "Merged an import",
  "policy.undo": "Undid a change",
  "draft.publish": "Published a draft",
  "membership.save": "Assigned a role",
  "membership.delete": "Revoked a role",
  "delegation.delete": "Withdrew a delegation",
  "settings.save": "Changed the settings",
  "sign-in": "Signed in",
  "sign-in.refused": "Was refused at sign-in",
  "account.create": "Made an account",
  "account.update": "Changed an account",
  "account.delete": "Deleted an account",
  "account.password": "Set a password",
  "key.create": "Made an API key",
  "key.revoke": "Revoked an API key",
  "decisionLog.configure": "Changed how decisions are logged",
};

const VERBS: Record<string, string> = { save: "Saved", rename: "Renamed", delete: "Deleted" };

export function actionInWords(action: string): string {
  const [kind = "", verb = ""] = action.split(".");
  const noun = own(KIND_NOUNS as Record<string, string[]>, kind)?.[0];
  return (
    own(ACTIONS, action) ??
    (noun && own(VERBS, verb) ? `${VERBS[verb]} ${/^[ao]/.test(noun) ? "an" : "a"} ${noun}` : action)
  );
}

/** The history of one user or one role, with its memberships and delegations. */
export type Subject = { user: string } | { layer: string; role: string };

export function changesAbout(subject: Subject): Prisma.LogChangeWhereInput {
  const of = (kind: Kind, where: Prisma.LogChangeWhereInput) => ({ kind, ...where });
  // The keys find the rows. Matching the JSON then tells a user from a role of the same name.
  const naming = (...fields: [field: string, name: string][]) => ({
    OR: fields.flatMap(([field, name]) => {
      const written = { contains: containing(`"${field}":${JSON.stringify(name)}`).contains };
      return [{ before: written }, { after: written }];
    }),
  });
  if ("user" in subject) {
    const { user } = subject;
    return {
      key: { has: user },
      OR: [
        of("user", {}),
        of("membership", naming(["user", user])),
        of("delegation", naming(["by", user], ["to", user])),
      ],
    };
  }
  const { layer, role } = subject;
  const members = of("membership", { AND: [naming(["role", role]), naming(["layer", layer])] });
  return {
    key: { has: role },
    OR: [
      of("role", { key: { equals: [layer, role] } }),
      members,
      ...(layer === "static" ? [of("delegation", naming(["role", role]))] : []),
    ],
  };
}

/** Whole days, by the clocks of a zone. */
export function dateRange(query: URLSearchParams, zone: string): { gte?: Date; lt?: Date } {
  const startOf = (name: string, daysLater: number) => {
    const day = Date.parse(`${query.get(name)}T00:00Z`) + daysLater * DAY;
    const instant =
      day > 0 && day < Date.parse("9999-12-01")
        ? fromWallInput(new Date(day).toISOString().slice(0, 16), zone)
        : undefined;
    return instant === undefined ? undefined : new Date(instant);
  };
  return { gte: startOf("from", 0), lt: startOf("until", 1) };
}

export function historyFilter(query: URLSearchParams, zone: string, subject?: Subject): Prisma.LogEntryWhereInput {
  const [search, what, who] = ["q", "what", "who"].map((name) => toStorable(query.get(name) ?? ""));
  const filters: (Prisma.LogEntryWhereInput | "" | undefined)[] = [
    { at: dateRange(query, zone) },
    subject && { changes: { some: changesAbout(subject) } },
    who && { actor: who },
    what &&
      (what === "policy"
        ? { revision: { not: null } }
        : what === "sign-in"
          ? { action: { startsWith: what } }
          : { changes: { some: { kind: what } } }),
    search && {
      OR: [
        { actor: containing(search) },
        { note: containing(search) },
        { changes: { some: { key: { has: search } } } },
      ],
    },
  ];
  return { AND: filters.flatMap((filter) => filter || []) };
}

export type HistoryEntry = LogEntry & { changes: LoggedChange[]; changeCount: number };

/** Newest first, each with the first few of its changes. */
export async function readHistory(
  db: Database,
  where: Prisma.LogEntryWhereInput,
  range: { skip?: number; take: number },
  subject?: Subject,
): Promise<HistoryEntry[]> {
  const entries = await db.logEntry.findMany({ where, orderBy: { sequence: "desc" }, ...range });
  const history = [];
  for (const entry of entries) {
    const ofEntry = { sequence: entry.sequence, ...(subject && changesAbout(subject)) };
    const changes = await db.logChange.findMany({ where: ofEntry, orderBy: { position: "asc" }, take: 3 });
    history.push({
      ...entry,
      changes,
      changeCount: changes.length < 3 ? changes.length : await db.logChange.count({ where: ofEntry }),
    });
  }
  return history;
}

export function subjectIn(query: URLSearchParams): Subject | undefined {
  const [user, layer, role] = ["user", "layer", "role"].map((name) => toStorable(query.get(name) ?? ""));
  return user ? { user } : layer && role ? { layer, role } : undefined;
}

const EXPORT_PAGE = 500;

/** A row for each change, and one for an entry that has none. */
export async function* historyCells(db: Database, where: Prisma.LogEntryWhereInput, zone: string, subject?: Subject) {
  for (let below: number | undefined; ;) {
    const entries: LogEntry[] = await db.logEntry.findMany({
      where: { AND: [where, { sequence: { lt: below } }] },
      orderBy: { sequence: "desc" },
      take: EXPORT_PAGE,
    });
    for await (const entry of withChanges(db, entries, subject && changesAbout(subject))) {
      const { sequence, revision, at, actor, action, note, hash, changes } = entry;
      for (const change of changes.length > 0 ? changes : [undefined]) {
        const words = change && changeInWords(policyChangeOf(change), zone);
        const details = words?.fields
          .map(({ name, before = "not set", after = "not set" }) => `${name}: ${before} → ${after}`)
          .join("; ");
        yield [
          sequence,
          revision,
          formatInstant(+at),
          actor,
          action,
          note,
          words && `${words.verb} ${words.label}`,
          details,
          change?.before,
          change?.after,
          hash,
        ];
      }
    }
    if (entries.length < EXPORT_PAGE) return;
    below = entries.at(-1)!.sequence;
  }
}
