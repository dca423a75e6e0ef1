import { findManaged, type Managed } from "../operations/directory/find-managed";
import type { DirectoryActivity } from "../operations/directory/list-directory-activity";
import type { DirectoryGroup } from "../operations/directory/list-directory-groups";
import { actionInWords } from "./history";
import type { Model } from "./model";
import type { Listing } from "./paging";

export const GROUP_LISTING: Listing<DirectoryGroup> = {
  text: ({ displayName, role, inherits }) => [displayName, role, ...inherits].join(" "),
  sorts: { name: ({ displayName }) => displayName, members: ({ members }) => members },
};

export const OUTCOME_LABELS = { done: "Done", refused: "Refused", misfit: "Value left out" };

export const requestInWords = ({ outcome, request }: DirectoryActivity) =>
  outcome === "done" ? actionInWords(request) : request;

export const ACTIVITY_LISTING: Listing<DirectoryActivity> = {
  text: (item) => `${requestInWords(item)} ${item.message} ${item.actor}`,
  filters: { outcome: ({ outcome }, wanted) => (wanted === "problem" ? outcome !== "done" : outcome === wanted) },
};

const NOTHING_MANAGED: Managed = { users: new Map(), roles: new Set(), attributes: [] };

/** The directory's records have no past, so nothing in the past is marked. */
export async function managedAmong({ context, view }: Model, names: { users?: string[]; roles?: string[] }) {
  return view.kind === "past" ? NOTHING_MANAGED : (await findManaged(context, names)).managed;
}
