import { RefreshCw } from "lucide-react";
import { quote } from "@/lib/base/text/phrases";
import type { ManagedUser } from "@/lib/operations/directory/find-managed";
import type { User } from "@/lib/policy/model";
import { Badge } from "../ui/badge";
import { Notice } from "../ui/notice";

export const OVERWRITTEN = "The directory manages this, and will overwrite a change.";

/** For a user or a role that the directory manages. */
export function DirectoryBadge() {
  return <Badge icon={RefreshCw}>directory</Badge>;
}

/** The same where there is no room for a word. */
export function DirectoryMark() {
  return (
    <RefreshCw size={12} role="img" aria-label="Managed by the directory" className="inline shrink-0 text-muted">
      <title>Managed by the directory</title>
    </RefreshCw>
  );
}

function standingInWords({ disabled }: User, { isActive, mayBeEnabled }: ManagedUser): string | undefined {
  if (mayBeEnabled) return "The directory disabled this user, and will enable them again if it reactivates them.";
  if (disabled) return "An administrator disabled this user, so the directory cannot enable them.";
  if (isActive) return undefined;
  return "The directory has deactivated this user, but they were enabled here. It disables them again if it sends any change to them, which it may never do.";
}

/** What there is to know where the directory and the policy differ about a user. */
export function ProvisioningNotices({ user, managed }: { user: User; managed: ManagedUser }) {
  const standing = standingInWords(user, managed);
  const otherName = managed.userName !== user.id && `The directory knows this user as ${quote(managed.userName)}.`;
  return (
    <>
      {(standing || otherName) && <Notice>{[standing, otherName].filter(Boolean).join(" ")}</Notice>}
      {managed.misfits.length > 0 && (
        <Notice kind="warning" title="The directory sent values that do not fit">
          {managed.misfits.map((misfit) => (
            <p key={misfit}>{misfit}</p>
          ))}
        </Notice>
      )}
    </>
  );
}
