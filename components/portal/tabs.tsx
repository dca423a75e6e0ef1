import clsx from "clsx";
import { CirclePlus, ClipboardCheck, IdCard, Inbox, ListChecks, Users } from "lucide-react";
import Link from "next/link";

const TABS = {
  access: { label: "My access", href: "/portal", icon: IdCard },
  ask: { label: "Ask", href: "/request", icon: CirclePlus },
  requests: { label: "Requests", href: "/portal/requests", icon: ListChecks },
  approvals: { label: "Approvals", href: "/portal/approvals", icon: Inbox },
  reviews: { label: "Reviews", href: "/portal/reviews", icon: ClipboardCheck },
  roles: { label: "My roles", href: "/portal/roles", icon: Users },
};
export type PortalTab = keyof typeof TABS;

/** On a phone they lie along the bottom, within reach of a thumb. */
export function PortalTabs({
  current,
  waiting,
  toReview,
}: {
  current: PortalTab | undefined;
  waiting: number;
  toReview?: number;
}) {
  const counts: Record<string, number | undefined> = { approvals: waiting, reviews: toReview };
  const tabs = Object.entries(TABS).filter(
    ([name]) => name !== "reviews" || toReview !== undefined || current === name,
  );
  return (
    <nav
      aria-label="Portal"
      className="flex bg-surface max-sm:fixed max-sm:inset-x-0 max-sm:bottom-0 max-sm:z-30 max-sm:border-t sm:gap-6"
    >
      {tabs.map(([name, { label, href, icon: Icon }]) => (
        <Link
          key={name}
          href={href}
          prefetch={false}
          aria-current={name === current ? "page" : undefined}
          className={clsx(
            "relative flex items-center font-medium whitespace-nowrap -outline-offset-2! max-sm:h-14 max-sm:flex-1 max-sm:flex-col max-sm:justify-center max-sm:gap-0.5 max-sm:border-t-2 max-sm:text-2xs sm:gap-1.5 sm:border-b-2 sm:py-2",
            name === current ? "border-ink" : "border-transparent text-muted hover:text-ink",
          )}
        >
          <Icon size={17} aria-hidden />
          {label}
          {!!counts[name] && (
            <span className="min-w-4.5 rounded-full bg-deny px-1 text-center text-2xs leading-4.5 text-surface max-sm:absolute max-sm:top-1 max-sm:left-1/2 max-sm:ml-1.5">
              {counts[name] > 99 ? "99+" : counts[name]}
              <span className="sr-only"> waiting</span>
            </span>
          )}
        </Link>
      ))}
    </nav>
  );
}
