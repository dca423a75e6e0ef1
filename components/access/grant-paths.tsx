import type { GrantPath } from "@/lib/analysis/access/effective";
import { count } from "@/lib/base/text/phrases";
import type { Origin } from "@/lib/engine/trace";
import { RoleLink, RoleLinks, RolePath } from "../names/names";
import { OriginText } from "../trace/grounds";

const MOST_PATHS = 3;

/** The user's own roles that give a permission, each with the juniors from which it inherits it. */
export function GrantPaths({ paths, originsOf }: { paths: GrantPath[]; originsOf?(role: string): Origin[] }) {
  // A way through another of the user's own roles is told by that role, so its start need only be named.
  const isByWayOfAnother = ({ listsIt, juniors }: GrantPath) =>
    !listsIt && paths.some(({ role }) => juniors.includes(role));
  const direct = paths.filter((path) => !isByWayOfAnother(path));
  const seniors = paths.filter(isByWayOfAnother).map(({ role }) => role);
  return (
    <div className="space-y-1">
      {direct.slice(0, MOST_PATHS).map(({ role, listsIt, juniors }) => (
        <div key={role}>
          <RoleLink layer="static" name={role} />{" "}
          {juniors.length > 0 && (
            <span className="text-xs text-muted">
              which {listsIt && "lists it, and also "}inherits it from <RolePath layer="static" path={juniors} />
            </span>
          )}
          {originsOf?.(role).map((origin) => (
            <p key={origin.words} className="text-xs">
              <OriginText origin={origin} />
            </p>
          ))}
        </div>
      ))}
      {direct.length > MOST_PATHS && (
        <p className="text-xs text-muted">and {count(direct.length - MOST_PATHS, "more role")}</p>
      )}
      {seniors.length > 0 && (
        <p className="text-xs text-muted">
          also inherited by <RoleLinks layer="static" names={seniors} most={MOST_PATHS} />
        </p>
      )}
    </div>
  );
}
