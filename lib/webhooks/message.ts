// What a receiver gets. It names what changed and holds none of the policy's values, so it is small, and has no secret.
import { createHash, randomUUID } from "node:crypto";
import { conflictInWords, rolesIn, type Conflict } from "../analysis/conflicts/conflicts";
import { count, formatNumber, joinWords, quote, someInWords } from "../base/text/phrases";
import { toStorable } from "../base/text/unicode";
import { labelOfAddress, renameInWords } from "../policy/labels";
import { KINDS } from "../policy/model";
import type { Rename } from "../policy/renames/rename";
import type { LogEntry } from "../store/history";
import type { LoggedChange } from "../store/log";
import type { FirstChanges } from "../store/outbox";
import { DEEDS, eventsOf, TEST_EVENT, type EventType } from "./events";

/** Of an entry's changes, of its conflicts, and of a conflict's roles. */
export const MOST_LISTED = 10;
const MOST_IN_TEXT = 3;
const LONGEST_TEXT = 1000;
/** The others say what was done, and need only the name of what it was done to. */
const VAGUE_DEEDS: EventType[] = ["policy.changed", "directory.changed", "log.other"];

export interface Message {
  id: string;
  type: string;
  /** Null for a test. */
  sequence: number | null;
  body: string;
}

export interface FirstConflicts {
  first: Conflict[];
  total: number;
}

export const NO_CONFLICTS: FirstConflicts = { first: [], total: 0 };

interface Contents {
  entry: LogEntry;
  changes: FirstChanges;
  conflicts: FirstConflicts;
  /** Where the entry is one rename and nothing else. */
  rename?: Rename;
}

const shortened = (text: string) => (text.length > LONGEST_TEXT ? `${toStorable(text.slice(0, LONGEST_TEXT))}…` : text);

/** Chat tools read <…> as a link or a mention, which someone's name must not be able to make. */
const forChat = (text: string) => shortened(text).replaceAll("<", "‹").replaceAll(">", "›");

const isDisabled = (entity: string) => JSON.parse(entity).disabled === true;

function verbOf({ before, after }: LoggedChange): string {
  if (before === null) return "added";
  if (after === null) return "removed";
  if (isDisabled(before) === isDisabled(after)) return "changed";
  return isDisabled(after) ? "disabled" : "enabled";
}

function labelOfChange({ kind, key }: LoggedChange): string {
  const policyKind = KINDS.find((candidate) => candidate === kind);
  if (policyKind) return labelOfAddress({ kind: policyKind, key });
  const noun = kind.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return key.length > 0 ? `${noun} ${quote(key.join("/"))}` : `the ${noun}`;
}

function changesInWords({ first, total }: FirstChanges): string {
  const named = first.slice(0, MOST_IN_TEXT).map((change) => `${verbOf(change)} ${labelOfChange(change)}`);
  return someInWords({ first: named, total });
}

function deedInWords({ entry: { actor, action, revision }, changes, rename }: Contents): string {
  // It counts other people's refusals, and its note is a whole sentence.
  if (action === "sign-in.refusals") return "";
  const [type] = eventsOf({ action, revision }, false);
  const deed = type === "log.other" ? `did ${quote(action)}` : DEEDS[type];
  const inRevision = revision === null ? "" : ` (revision ${formatNumber(revision)})`;
  const names = changes.first.flatMap(({ key }) => key.map(quote));
  // The directory's notes say it better, and a rename would read as a leaver and a joiner.
  if (action.startsWith("directory.user.") || action.startsWith("directory.group.")) return `${actor}${inRevision}:`;
  if (revision === null && /^(request|task|review)\./.test(action)) return `${actor} ${deed}:`;
  const ofChanges = rename ? `renamed ${renameInWords(rename)}` : changesInWords(changes);
  const details = VAGUE_DEEDS.includes(type) ? ofChanges : joinWords(names);
  return `${actor} ${deed}${inRevision}${details && `: ${details}`}.`;
}

function conflictsInWords({ first: [conflict], total }: FirstConflicts): string {
  if (!conflict) return "";
  const others = total > 1 ? ` That is one of ${count(total, "new conflict")}.` : "";
  return `Separation of duties: ${conflictInWords(conflict, "has")}${others}`;
}

function dataOf({ entry, changes, conflicts }: Contents) {
  const { sequence, revision, actor, action, note, hash } = entry;
  const request = changes.first.find(({ kind }) => kind === "request")?.after;
  return {
    sequence,
    revision,
    actor,
    action,
    note: note && shortened(note),
    hash,
    events: eventsOf(entry, conflicts.total > 0),
    changeCount: changes.total,
    changes: changes.first.map((change) => ({ kind: change.kind, key: change.key, change: verbOf(change) })),
    ...(request && { request: JSON.parse(request) as unknown }),
    conflictCount: conflicts.total,
    conflicts: conflicts.first.map((conflict) => ({
      user: conflict.user,
      constraint: conflict.constraint,
      roles: rolesIn(conflict).slice(0, MOST_LISTED),
    })),
  };
}

/** Its id comes from the entry's hash, since after a restore another entry may take the same sequence. */
export function messageOfEntry(webhookId: string, type: EventType, contents: Contents): Message {
  const { sequence, hash, at, note } = contents.entry;
  const id = `msg_${createHash("sha256").update(`${webhookId} ${hash}`).digest("hex").slice(0, 32)}`;
  const sentences = [deedInWords(contents), conflictsInWords(contents.conflicts), note];
  const text = forChat(sentences.filter(Boolean).join(" "));
  return { id, type, sequence, body: JSON.stringify({ type, timestamp: at, text, data: dataOf(contents) }) };
}

/** It is no entry of the log. */
export function testMessage(actor: string): Message {
  const text = forChat(`${actor} sent this test from FA-RBAC.`);
  const data = { sequence: null, revision: null, actor };
  const body = JSON.stringify({ type: TEST_EVENT, timestamp: new Date(), text, data });
  return { id: `msg_${randomUUID().replaceAll("-", "")}`, type: TEST_EVENT, sequence: null, body };
}
