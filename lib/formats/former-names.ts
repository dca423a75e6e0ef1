import { quote } from "../base/text/phrases";
import type { Change } from "../policy/changes";
import { keyPartsOf, type Policy } from "../policy/model";
import { existsAt } from "../policy/renames/make-rename";
import { addressAfter, addressOf, idOfAddress, type Address, type Rename } from "../policy/renames/rename";

const NOUNS = { user: "user", role: "role", attribute: "attribute", objectType: "object type" };
const MOST_WARNINGS = 20;

/** Other systems' files go on using a name after it was changed here. */
export class FormerNames {
  /** For each former name, the place in the list of its latest rename. */
  private readonly lastLeft: Map<string, number>;

  constructor(
    readonly policy: Policy,
    private readonly renames: readonly Rename[] = [],
  ) {
    this.lastLeft = new Map(renames.map((rename, index) => [idOfAddress(addressOf(rename)), index]));
  }

  /** What the thing that had this name is called now. Undefined if there is none, or if the name is in use. */
  presentName(former: Address): string | undefined {
    const leftAt = this.lastLeft.get(idOfAddress(former));
    if (leftAt === undefined || existsAt(this.policy, former)) return undefined;
    const present = this.renames.slice(leftAt).reduce(addressAfter, former);
    return existsAt(this.policy, present) ? present.key.at(-1) : undefined;
  }

  /** One for each thing that these changes make anew under a former name. */
  warningsFor(changes: Change[]): string[] {
    const warnings = (this.renames.length > 0 ? changes : []).flatMap(({ kind, before, after }) => {
      if (before || !after || !Object.hasOwn(NOUNS, kind)) return [];
      const key = keyPartsOf(kind, after);
      const present = this.presentName({ kind, key });
      if (present === undefined) return [];
      const [noun, was, is] = [NOUNS[kind as keyof typeof NOUNS], quote(key.at(-1)!), quote(present)];
      return `The ${noun} ${was} was renamed to ${is}. This file makes a new ${was}, and what it says of that does not reach ${is}.`;
    });
    return warnings.slice(0, MOST_WARNINGS);
  }
}
