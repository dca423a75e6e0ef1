import { count } from "@/lib/base/text/phrases";

/** FA-RBAC's roles beside a flat table's, to one scale. */
export function Bars({ split, detail, flat }: { split: number; detail: string; flat: number }) {
  const bars = [
    { label: "Flat RBAC", roles: flat, colour: "bg-muted" },
    { label: "FA-RBAC", roles: split, colour: "bg-focus", detail },
  ];
  return (
    <ul className="space-y-3">
      {bars.map(({ label, roles, colour, detail }) => (
        <li key={label} className="space-y-1">
          <p className="flex flex-wrap items-baseline gap-x-2">
            <span className="font-medium">{label}</span> <span className="flex-1 text-xs text-muted">{detail}</span>{" "}
            <span className="font-semibold tabular-nums">{count(roles, "role")}</span>
          </p>
          <div className="h-2 rounded-full bg-sunken">
            <div
              className={`h-full min-w-1 rounded-full ${colour}`}
              style={{ width: `${(100 * roles) / Math.max(1, split, flat)}%` }}
            />
          </div>
        </li>
      ))}
    </ul>
  );
}
