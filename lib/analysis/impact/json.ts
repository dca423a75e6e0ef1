import { chunksOf, getOrCreate } from "../../base/collections";
import { listOf, LISTS, type AccessChange } from "./access-change";
import type { Impact } from "./impact";

const USERS_BETWEEN_PAUSES = 1000;
const FOR_SCREENS_ONLY = { isMinor: undefined, termsBefore: undefined, termsAfter: undefined };

/** The fields of a row that follow the user, with the closing brace. Only `later` needs to name the effect. */
function fieldsAsJson(change: AccessChange): string {
  const effect = change.from === undefined ? undefined : change.effect;
  return JSON.stringify({ ...change, effect, ...FOR_SCREENS_ONLY }).slice(1);
}

/** The four lists, as further members of a JSON object. */
export function* listsAsJson({ users, totals }: Impact): Iterable<string> {
  for (const list of LISTS) {
    let separator = "\n";
    yield `,\n"${list}":[`;
    for (const chunk of totals[list].users > 0 ? chunksOf(users, USERS_BETWEEN_PAUSES) : []) {
      const written = new Map<AccessChange, string>();
      for (const { id, changes } of chunk) {
        const opening = `{"user":${JSON.stringify(id)},`;
        for (const change of changes) {
          if (listOf(change) !== list) continue;
          yield separator + opening + getOrCreate(written, change, () => fieldsAsJson(change));
          separator = ",\n";
        }
      }
      yield "";
    }
    yield "]";
  }
}
