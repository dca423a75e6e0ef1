import { flatRoleCount, splitRoleCount } from "@/lib/analysis/mining/role-counts";
import { formatNumber } from "@/lib/base/text/phrases";

export type Scale = "log" | "linear";

const TICKS: Record<Scale, number[]> = {
  log: [1, 10, 100, 1e3, 1e4, 1e5, 1e6],
  linear: [0, 250e3, 500e3, 750e3, 1e6],
};

/** Roles against the number of attributes. Places are percentages, so that text keeps its size at any width. */
export function Chart({ n, x, most, scale }: { n: number; x: number; most: number; scale: Scale }) {
  const measure = scale === "log" ? Math.log : Number;
  const left = (attributes: number) => `${(100 * (attributes - 2)) / (most - 2)}%`;
  const top = (roles: number) => `${100 - (100 * measure(roles)) / measure(flatRoleCount(most))}%`;
  const from = (first: number) => Array.from({ length: most - first + 1 }, (_, index) => first + index);
  const curves = [
    { label: "Flat RBAC", first: 2, roles: flatRoleCount, className: "text-muted", isChosen: true },
    {
      label: `FA-RBAC, ${x} static`,
      first: x + 1,
      roles: (all: number) => splitRoleCount(all, x),
      className: "text-focus",
      width: 3,
      isChosen: true,
    },
    {
      label: "FA-RBAC, even split",
      first: 2,
      roles: (all: number) => splitRoleCount(all, Math.floor(all / 2)),
      className: "text-focus",
      dashes: "2 4",
    },
  ];
  return (
    <figure>
      <div className="pt-2 pr-3 pb-12 pl-16">
        <svg
          role="img"
          aria-label={`Roles needed for 2 to ${most} attributes, flat and split`}
          className="h-64 w-full overflow-visible text-2xs tabular-nums"
        >
          {TICKS[scale].map((roles) => (
            <g key={roles}>
              <line x2="100%" y1={top(roles)} y2={top(roles)} className="stroke-line" />
              <text x={-8} y={top(roles)} dy="0.35em" textAnchor="end" className="fill-muted">
                {formatNumber(roles)}
              </text>
            </g>
          ))}
          <g textAnchor="middle" className="fill-muted">
            {from(2)
              .filter((attributes) => attributes % 2 === 0)
              .map((attributes) => (
                <text key={attributes} x={left(attributes)} y="100%" dy={18}>
                  {attributes}
                </text>
              ))}
            <text x="50%" y="100%" dy={34}>
              Attributes (n)
            </text>
          </g>
          <line x1={left(n)} x2={left(n)} y2="100%" className="stroke-edge" />
          {curves.map(({ label, first, roles, className, width = 1.5, dashes, isChosen }) => (
            <g key={label} className={className} stroke="currentColor" strokeWidth={width} strokeLinecap="round">
              {from(first + 1).map((to) => (
                <line
                  key={to}
                  x1={left(to - 1)}
                  y1={top(roles(to - 1))}
                  x2={left(to)}
                  y2={top(roles(to))}
                  strokeDasharray={dashes}
                />
              ))}
              {isChosen && <circle cx={left(n)} cy={top(roles(n))} r={4} className="fill-surface" />}
            </g>
          ))}
        </svg>
      </div>
      <figcaption className="flex flex-wrap justify-center gap-x-5 gap-y-1 text-xs">
        {curves.map(({ label, className, width = 1.5, dashes }) => (
          <span key={label} className="flex items-center gap-1.5">
            <svg width={20} height={4} className={className} aria-hidden>
              <line x2={20} y1={2} y2={2} stroke="currentColor" strokeWidth={width} strokeDasharray={dashes} />
            </svg>
            {label}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}
