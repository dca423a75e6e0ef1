import clsx from "clsx";
import { useId } from "react";
import { LAYER_BITS } from "@/lib/analysis/simulation/permission-sets";
import { count, formatNumber, joinWords } from "@/lib/base/text/phrases";
import { LAYERS, type Layer } from "@/lib/rules/attributes";
import { LAYER_LOOKS } from "../ui/tones";

const WIDTH = 380;
const HEIGHT = 272;
const RADIUS = 86;
const CIRCLES: Record<Layer, { cx: number; cy: number; label: { x: number; y: number; textAnchor: "start" | "end" } }> =
  {
    static: { cx: 146, cy: 98, label: { x: 70, y: 34, textAnchor: "end" } },
    dynamic: { cx: 234, cy: 98, label: { x: 310, y: 34, textAnchor: "start" } },
    object: { cx: 190, cy: 174, label: { x: 276, y: 238, textAnchor: "start" } },
  };
/** The middle of each region. */
const PLACES = [
  [48, 236],
  [104, 82],
  [276, 82],
  [190, 58],
  [190, 222],
  [132, 156],
  [248, 156],
  [190, 124],
] as const;

const layersIn = (region: number) => LAYERS.filter((layer) => region & LAYER_BITS[layer]);

export function regionInWords(region: number): string {
  if (region === 7) return "In all three sets";
  return region === 0
    ? "In none of the sets"
    : `In the ${joinWords(layersIn(region))} ${layersIn(region).length > 1 ? "sets" : "set"} only`;
}

interface Props {
  sizes: number[];
  requested: number;
  selected: number;
  /** The layers that the algorithm has come to. */
  reached: Layer[];
  onSelect(region: number): void;
}

export function Venn({ sizes, requested, selected, reached, onSelect }: Props) {
  const id = useId();
  const circle = (layer: Layer) => ({ cx: CIRCLES[layer].cx, cy: CIRCLES[layer].cy, r: RADIUS });
  const highlight = layersIn(selected).reduce(
    (shape, layer) => <g clipPath={`url(#${id}${layer})`}>{shape}</g>,
    <rect
      width={WIDTH}
      height={HEIGHT}
      rx={8}
      mask={`url(#${id}outside)`}
      className={selected === 7 ? "fill-allow/25" : selected === 0 ? "fill-ink/5" : "fill-ink/12"}
    />,
  );
  return (
    <div className="relative mx-auto max-w-sm">
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-hidden>
        {LAYERS.map((layer) => (
          <clipPath key={layer} id={`${id}${layer}`}>
            <circle {...circle(layer)} />
          </clipPath>
        ))}
        <mask id={`${id}outside`}>
          <rect width={WIDTH} height={HEIGHT} fill="white" />
          {layersIn(7 - selected).map((layer) => (
            <circle key={layer} {...circle(layer)} fill="black" />
          ))}
        </mask>
        {highlight}
        {LAYERS.map((layer) => (
          <g key={layer} data-tone={layer}>
            <circle
              {...circle(layer)}
              strokeWidth={1.5}
              strokeDasharray={reached.includes(layer) ? undefined : "4 4"}
              className={clsx(
                "transition-colors duration-300",
                reached.includes(layer) ? "fill-tone/9 stroke-tone" : "fill-transparent stroke-tone/50",
              )}
            />
            <text {...CIRCLES[layer].label} className="fill-tone text-xs font-semibold">
              {LAYER_LOOKS[layer].title}
              <tspan x={CIRCLES[layer].label.x} dy={14} className="fill-muted text-2xs font-normal">
                {LAYER_LOOKS[layer].setSymbol}
              </tspan>
            </text>
          </g>
        ))}
      </svg>
      {PLACES.map(([x, y], region) => (
        <button
          key={region}
          type="button"
          aria-pressed={region === selected}
          aria-label={`${regionInWords(region)}: ${count(sizes[region]!, "permission")}${region === requested ? ", the requested one among them" : ""}`}
          onClick={() => onSelect(region)}
          style={{ left: `${(x / WIDTH) * 100}%`, top: `${(y / HEIGHT) * 100}%` }}
          className="absolute flex min-h-7 min-w-8 -translate-1/2 flex-col items-center justify-center rounded-md px-1 tabular-nums hover:bg-ink/10"
        >
          <span className={sizes[region] === 0 ? "text-muted" : "font-semibold"}>{formatNumber(sizes[region]!)}</span>
          {region === 0 && <span className="text-2xs text-muted">in no circle</span>}
          {region === requested && (
            <span
              data-tone={region === 7 ? "allow" : "deny"}
              className="rounded-full bg-tone px-1.5 text-2xs font-semibold text-surface"
            >
              request
            </span>
          )}
        </button>
      ))}
    </div>
  );
}
