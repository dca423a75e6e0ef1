import { ArrowRightLeft, Minus, Plus } from "lucide-react";
import type { Gain } from "@/lib/analysis/requests/gains";
import { groupBy } from "@/lib/base/collections";
import { capitalize } from "@/lib/base/text/phrases";
import { formatTime } from "@/lib/policy/time-words";
import { Badge } from "../ui/badge";

const LOOKS = {
  gained: { tone: "allow", icon: Plus, children: "gains" },
  changed: { tone: "object", icon: ArrowRightLeft, children: "changes" },
  lost: { tone: "deny", icon: Minus, children: "loses" },
} as const;

function GainLine({ gain, operations, zone }: { gain: Gain; operations: string[]; zone: string }) {
  const { effect, type, before, after, from } = gain;
  return (
    <li className="flex items-start gap-2">
      <Badge {...LOOKS[effect]} />
      <div className="min-w-0 space-y-0.5 wrap-anywhere">
        <p className="font-medium">
          {type}: {operations.join(", ")}
        </p>
        {from && <p className="text-muted">From {formatTime(from, zone)}. Until then nothing changes.</p>}
        {effect === "gained" && after && <p className="text-muted">{capitalize(after)}.</p>}
        {effect === "changed" && (
          <>
            <p className="text-muted">Without the role: {before ?? "always"}.</p>
            <p className="text-muted">With it: {after ?? "always"}.</p>
          </>
        )}
      </div>
    </li>
  );
}

/** Operations of one type that change alike share a line. */
export function GainList({ gains, zone, none }: { gains: Gain[]; zone: string; none: string }) {
  if (gains.length === 0) return <p className="text-muted">{none}</p>;
  const alike = groupBy(gains, (gain) => JSON.stringify({ ...gain, operation: undefined }));
  return (
    <ul className="space-y-2.5">
      {[...alike].map(
        ([key, some]) =>
          some[0] && (
            <GainLine key={key} gain={some[0]} operations={some.map(({ operation }) => operation)} zone={zone} />
          ),
      )}
    </ul>
  );
}
