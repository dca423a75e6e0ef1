import clsx from "clsx";
import { ArrowDown, KeyRound, ShieldCheck, ShieldX, Ticket, UserRound, X, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { links } from "@/lib/console/links";
import type { SessionTrace, Trace } from "@/lib/engine/trace";
import { TextLink } from "../names/names";
import type { Tone } from "../ui/tones";
import { LaneBand } from "./lane";
import { lanesOf, rowMiddle, type Lane } from "./lanes";
import { LINES } from "./steps";
import type { Stepper } from "./use-stepper";

export const SESSION_NAMES: Record<SessionTrace["kind"], string> = {
  implicit: "Automatic",
  chosen: "Chosen roles",
  live: "Live",
  none: "None",
  invalid: "Not live",
};

interface NodeProps {
  icon: LucideIcon;
  kind: string;
  tone?: Tone;
  isShown: boolean;
  isCurrent: boolean;
  failure?: string | false;
  children: ReactNode;
}

function Node({ icon: Icon, kind, tone, isShown, isCurrent, failure, children }: NodeProps) {
  const shownTone = isShown && failure ? "deny" : tone;
  return (
    <div
      data-tone={shownTone ?? "neutral"}
      className={clsx(
        "flex w-22 shrink-0 flex-col items-center gap-0.5 rounded-lg border px-1.5 py-2.5 text-center transition-colors duration-300",
        shownTone
          ? "border-tone bg-tone/8"
          : !isShown
            ? "border-dashed border-edge text-muted"
            : isCurrent
              ? "border-ink"
              : "border-edge",
      )}
    >
      <Icon size={18} className="text-tone" aria-hidden />
      <span className={clsx("text-2xs text-tone", tone && "font-semibold")}>{kind}</span>
      <span className="line-clamp-3 max-w-full text-xs font-semibold wrap-anywhere">{children}</span>
      {isShown && failure && (
        <span className="flex items-center gap-0.5 text-2xs font-medium text-deny">
          <X size={11} strokeWidth={3} className="shrink-0" aria-hidden />
          {failure}
        </span>
      )}
    </div>
  );
}

const FAN = 26;
const curve = (from: number, to: number) => `M0 ${from} C${FAN * 0.6} ${from} ${FAN * 0.4} ${to} ${FAN} ${to}`;

/** The wires between the lanes and the node on either side of them. */
function Fan({ lanes, side, height }: { lanes: Lane[]; side: "in" | "out"; height: number }) {
  const wires = lanes.flatMap((lane) => {
    const rows = lane.rows.map((row, index) => ({ ...row, y: rowMiddle(lane, index) }));
    const drawn = rows.filter((row) => lane.isShown && (side === "in" ? row.isConnected : row.state === "lit"));
    if (drawn.length > 0)
      return drawn.map(({ y, state }) => ({ y, tone: state === "lit" ? lane.layer : undefined, isGhost: false }));
    return [
      {
        y: lane.top + lane.height / 2,
        tone: side === "out" && lane.passed === false ? "deny" : undefined,
        isGhost: true,
      },
    ];
  });
  return (
    <svg width={FAN} height={height} className="shrink-0 fill-none max-sm:hidden" aria-hidden>
      {wires
        .toSorted((left, right) => Number(!!left.tone) - Number(!!right.tone))
        .map(({ y, tone, isGhost }) => (
          <path
            key={y}
            data-tone={tone}
            d={side === "in" ? curve(height / 2, y) : curve(y, height / 2)}
            strokeWidth={isGhost ? 1.25 : 2}
            strokeDasharray={isGhost ? "3 4" : undefined}
            className={tone ? "stroke-tone" : "stroke-edge"}
          />
        ))}
    </svg>
  );
}

/** User, session, the three layers and the permission, built up as the steps go by. */
export function Picture({ trace, stepper }: { trace: Trace; stepper: Stepper }) {
  const { reason, subject, session, permission } = trace;
  const { step, hasReached, isLast } = stepper;
  const lanes = lanesOf(trace, stepper);
  const height = lanes[2]!.top + lanes[2]!.height;
  const hasSession = hasReached("2") || trace.steps[0]!.outcome === "passed";
  const badTerm =
    hasReached("2") &&
    ((reason === "unknown_permission" && "unknown") || (reason === "bad_attribute" && "bad attribute"));
  const down = <ArrowDown size={16} className="text-muted sm:hidden" aria-hidden />;
  return (
    <div
      role="group"
      aria-label="The path of the request"
      className="flex w-full items-center max-sm:flex-col max-sm:gap-1.5"
    >
      <div className="flex items-center">
        <Node
          icon={UserRound}
          kind="User"
          isShown
          isCurrent={step === "1"}
          failure={(reason === "unknown_user" && "unknown") || (reason === "user_disabled" && "disabled")}
        >
          {reason === "unknown_user" ? (
            subject.id
          ) : (
            <TextLink href={links.user(subject.id)}>{subject.name ?? subject.id}</TextLink>
          )}
        </Node>
        <span className={clsx("w-2.5 border-edge", hasSession ? "border-t-2" : "border-t border-dashed")} />
        <Node
          icon={Ticket}
          kind="Session"
          isShown={hasSession}
          isCurrent={step === "1" || step === "2"}
          failure={hasReached("2") && reason === "no_session" && "no session"}
        >
          {hasSession ? SESSION_NAMES[session.kind] : "Not reached"}
        </Node>
      </div>
      {down}
      <Fan lanes={lanes} side="in" height={height} />
      <div className="grid min-w-0 flex-1 grid-cols-1 gap-2 max-sm:w-full">
        {lanes.map((lane) => (
          <LaneBand key={lane.layer} lane={lane} isCurrent={LINES[step].layer === lane.layer} isSkipped={isLast} />
        ))}
      </div>
      <Fan lanes={lanes} side="out" height={height} />
      {down}
      <Node
        icon={!isLast ? KeyRound : reason ? ShieldX : ShieldCheck}
        kind={!isLast ? "Permission" : reason ? "Denied" : "Allowed"}
        tone={!isLast ? undefined : reason ? "deny" : "allow"}
        isShown={hasReached("2") || isLast}
        isCurrent={step === "2"}
        failure={badTerm}
      >
        {permission.operation} {permission.type}
      </Node>
    </div>
  );
}
