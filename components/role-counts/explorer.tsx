"use client";

import { useSearchParams } from "next/navigation";
import { useState } from "react";
import { flatRoleCount, splitRoleCount } from "@/lib/analysis/mining/role-counts";
import { formatNumber } from "@/lib/base/text/phrases";
import { withChanges } from "../table/use-query";
import { Card } from "../ui/card";
import { Field } from "../ui/field";
import { Segments } from "../ui/segments";
import { Bars } from "./bars";
import { Chart, type Scale } from "./chart";

const MOST_ATTRIBUTES = 20;

const SCALES: [Scale, string][] = [
  ["log", "Logarithmic"],
  ["linear", "Linear"],
];

/** Each half keeps at least one attribute. */
function settled(wantedN: number, wantedX: number) {
  const within = (value: number, least: number, most: number) => Math.min(most, Math.max(least, Math.round(value)));
  const n = within(wantedN, 2, MOST_ATTRIBUTES);
  return { n, x: within(wantedX, 1, n - 1) };
}

export function Explorer() {
  const query = useSearchParams();
  const [{ n, x }, setSplit] = useState(() => settled(Number(query.get("n")) || 12, Number(query.get("x")) || 6));
  const [scale, setScale] = useState<Scale>("log");
  // Browsers limit how often the URL may be rewritten, so that waits until a slider is let go.
  const remember = () => history.replaceState(null, "", `?${withChanges(location.search, { n: `${n}`, x: `${x}` })}`);
  return (
    <Card
      title="The paper’s formula"
      hint="From Kim and Han, “A Flexible Attribute-based RBAC Model” (2022). For n yes/no attributes, of which x are static."
      actions={<Segments<Scale> label="Scale" value={scale} options={SCALES} onValue={setScale} />}
    >
      <div className="space-y-5">
        <div className="grid gap-x-8 gap-y-3 sm:grid-cols-2" onPointerUp={remember} onBlur={remember}>
          <Slider
            label="Attributes (n)"
            min={2}
            max={MOST_ATTRIBUTES}
            value={n}
            onValue={(next) => setSplit(settled(next, x))}
          />
          <Slider
            label="Static attributes (x)"
            min={1}
            max={n - 1}
            value={x}
            onValue={(next) => setSplit(settled(n, next))}
          />
        </div>
        <p>
          Flat RBAC needs{" "}
          <span className="font-medium whitespace-nowrap">
            2<sup>n</sup> − 1
          </span>{" "}
          roles, and FA-RBAC{" "}
          <span className="font-medium whitespace-nowrap">
            2<sup>x</sup> + 2<sup>n−x</sup> − 2
          </span>
          .
        </p>
        <Bars
          split={splitRoleCount(n, x)}
          detail={`${formatNumber(flatRoleCount(x))} static + ${formatNumber(flatRoleCount(n - x))} dynamic`}
          flat={flatRoleCount(n)}
        />
        <Chart n={n} x={x} most={MOST_ATTRIBUTES} scale={scale} />
        <p className="text-xs text-muted">
          The saving holds only for a policy that factors: each permission needs one set of static attributes and,
          whoever asks, one set of dynamic ones. It is largest for an even split, and about half with one dynamic
          attribute.
        </p>
      </div>
    </Card>
  );
}

function Slider({
  label,
  onValue,
  ...range
}: {
  label: string;
  min: number;
  max: number;
  value: number;
  onValue(value: number): void;
}) {
  return (
    <Field label={label} aside={<span className="font-semibold tabular-nums">{range.value}</span>}>
      {(control) => (
        <input
          type="range"
          className="block h-6 w-full accent-focus"
          onChange={(event) => onValue(event.target.valueAsNumber)}
          {...range}
          {...control}
        />
      )}
    </Field>
  );
}
