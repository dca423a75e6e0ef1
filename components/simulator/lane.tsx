import clsx from "clsx";
import { ChevronRight, X } from "lucide-react";
import Link from "next/link";
import { Fragment } from "react";
import { links } from "@/lib/console/links";
import type { Layer } from "@/lib/rules/attributes";
import { TruthBadge } from "../ui/badge";
import { LAYER_LOOKS } from "../ui/tones";
import { hiddenInWords, LANE, type Lane, type LaneRow } from "./lanes";

const NODE = "flex h-6 min-w-0 items-center rounded-md border px-2 text-xs font-medium transition-colors duration-300";
const NODE_STATES = {
  lit: "border-tone bg-tone text-surface",
  held: "border-tone bg-surface text-tone",
  blocked: "border-edge bg-surface",
  idle: "border-line bg-surface text-muted",
};

function Row({
  layer,
  row: { path, state, note, isConnected },
  isFailure,
}: {
  layer: Layer;
  row: LaneRow;
  isFailure: boolean;
}) {
  const steps = path.length > 3 ? [path[0]!, path.length - 2, path.at(-1)!] : path;
  const isLit = state === "lit";
  const wire = clsx("shrink-0 border-t-2", isLit ? "border-tone" : "border-edge");
  if (path.length === 0 && !note) return null;
  return (
    <>
      <span className={clsx(wire, "w-3", !isConnected && "invisible")} />
      {steps.map((name, index) => (
        <Fragment key={index}>
          {index > 0 && (
            <span
              role="img"
              aria-label="inherits"
              className={clsx("flex w-5 shrink-0 items-center", isLit ? "text-tone" : "text-edge")}
            >
              <span className={clsx(wire, "w-4.5")} />
              <ChevronRight size={14} strokeWidth={3} className="-ml-2 shrink-0" />
            </span>
          )}
          {typeof name === "number" ? (
            <span className={clsx(NODE, "shrink-0 border-dashed border-edge bg-surface text-muted")}>
              {name.toLocaleString("en-US")} more
            </span>
          ) : (
            <Link
              href={links.role(layer, name)}
              prefetch={false}
              title={name}
              className={clsx(NODE, NODE_STATES[state], !isConnected && "border-dashed", "hover:underline")}
            >
              <span className="truncate">{name}</span>
            </Link>
          )}
        </Fragment>
      ))}
      {state === "blocked" && path.length > 0 && <span className={clsx(wire, "w-2.5 border-dotted")} />}
      {note && (
        <span
          className={clsx(
            "flex shrink-0 items-center gap-0.5 text-xs",
            state === "blocked" ? "pr-2" : "px-2",
            state === "blocked" && isFailure ? "font-medium text-deny" : "text-muted",
          )}
        >
          {state === "blocked" && <X size={13} strokeWidth={2.5} aria-hidden />}
          {note}
        </span>
      )}
      {isLit && <span className={clsx(wire, "min-w-3 flex-1")} />}
    </>
  );
}

export function LaneBand({ lane, isCurrent, isSkipped }: { lane: Lane; isCurrent: boolean; isSkipped: boolean }) {
  const { layer, rows, isShown, passed, height } = lane;
  const { icon: Icon, title, question } = LAYER_LOOKS[layer];
  return (
    <div
      role="group"
      aria-label={`${title} roles`}
      data-tone={isShown ? layer : "neutral"}
      style={{ height }}
      className={clsx(
        "rounded-lg outline -outline-offset-1 transition-colors duration-300",
        isShown ? "bg-tone/5" : "outline-dashed",
        passed === false
          ? "outline-deny/60"
          : isCurrent
            ? "outline-tone"
            : isShown
              ? "outline-tone/20"
              : "outline-edge",
      )}
    >
      <div className="flex items-center gap-1.5 pr-1.5 pl-3 text-xs whitespace-nowrap" style={{ height: LANE.header }}>
        <Icon size={13} className="shrink-0 text-tone" aria-hidden />
        <span className="font-semibold text-tone">{title} roles</span>
        {/* Where the question does not fit, it wraps out of sight, and so is never cut in the middle. */}
        <span className="flex h-4 min-w-0 flex-1 flex-wrap overflow-hidden leading-4 text-muted before:h-4">
          <span>{question}</span>
        </span>
        {isShown && <span className="text-muted">{hiddenInWords(lane)}</span>}
        {passed !== undefined && <TruthBadge truth={passed}>{passed ? "passes" : "fails"}</TruthBadge>}
      </div>
      {rows.map((row, index) => (
        <div key={index} className="flex items-center" style={{ height: LANE.row }}>
          {isShown ? (
            <Row layer={layer} row={row} isFailure={passed !== true} />
          ) : (
            index === 0 && (
              <span className="ml-3 text-xs text-muted">{isSkipped ? "Not looked at" : "Comes in a later step"}</span>
            )
          )}
        </div>
      ))}
    </div>
  );
}
