"use client";

import clsx from "clsx";
import { useState } from "react";
import { count } from "@/lib/base/text/phrases";
import { withQuery } from "@/lib/console/links";
import { simulatorParams } from "@/lib/console/simulator/query";
import type { Simulation } from "@/lib/console/simulator/simulate";
import type { Permission } from "@/lib/policy/model";
import { LAYERS } from "@/lib/rules/attributes";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { fetchJson } from "../ui/fetch-json";
import { Notice } from "../ui/notice";
import { DECIDING_STEP } from "./steps";
import type { Stepper } from "./use-stepper";
import { regionInWords, Venn } from "./venn";

interface Props {
  simulation: Simulation;
  onPick(permission: Permission): void;
}

function Region({ simulation: { regions, query, trace }, region, onPick }: Props & { region: number }) {
  const [permissions, setPermissions] = useState(regions!.first[region]!);
  const [error, setError] = useState<string>();
  const size = regions!.sizes[region]!;
  async function showMore() {
    const params = {
      ...simulatorParams({ ...query, at: trace.at }),
      region: String(region),
      offset: String(permissions.length),
    };
    const outcome = await fetchJson<Permission[]>(withQuery("/api/console/region", params));
    setError(outcome.ok ? undefined : outcome.problem.detail);
    if (outcome.ok) setPermissions([...permissions, ...outcome.value]);
  }
  return (
    <div className="space-y-2 px-4 py-3 max-md:border-t md:border-l">
      <h3 className="font-medium">
        {regionInWords(region)}{" "}
        <span className="font-normal text-muted">
          · {count(size, "permission")}
          {size > 0 && `, ${region === 7 ? "allowed" : "denied"}`}
        </span>
      </h3>
      <ul className="flex max-h-48 flex-wrap gap-1 overflow-y-auto empty:hidden">
        {permissions.map((permission) => {
          const isRequested =
            permission.type === trace.permission.type && permission.operation === trace.permission.operation;
          return (
            <li key={JSON.stringify(permission)} className="max-w-full">
              <button
                type="button"
                title="Simulate this permission"
                onClick={() => onPick(permission)}
                data-tone={region === 7 ? "allow" : "deny"}
                className={clsx(
                  "block h-6 max-w-full truncate rounded px-1.5 text-xs",
                  isRequested ? "bg-tone text-surface" : "bg-sunken hover:bg-line",
                )}
              >
                <b className="font-medium">{permission.operation}</b> {permission.type}
              </button>
            </li>
          );
        })}
      </ul>
      {error && <Notice kind="error">{error}</Notice>}
      {permissions.length < size && (
        <Button onClick={showMore}>Show more of the {count(size - permissions.length, "other")}</Button>
      )}
      <p className="text-xs text-muted">
        A permission that needs no dynamic role counts as inside the dynamic set, and likewise for object roles.
        Permissions on other types are judged for an object with no attributes.
      </p>
    </div>
  );
}

export function PermissionSets({ stepper, ...props }: Props & { stepper: Stepper }) {
  const { regions, request, trace } = props.simulation;
  const identity = JSON.stringify([request, trace.session, regions?.sizes]);
  const [choice, setChoice] = useState<{ identity: string; region: number }>();
  const selected = choice?.identity === identity ? choice.region : (regions?.requested ?? 7);
  return (
    <Card
      title="All of this user's permissions at this moment"
      hint="Each circle holds what one layer lets through, and only what is in all three is allowed. Pick a number to list its permissions."
      flush
    >
      {regions ? (
        <div className="grid md:grid-cols-[25rem_minmax(0,1fr)]">
          <div className="p-3">
            <Venn
              {...regions}
              selected={selected}
              reached={LAYERS.filter((layer) => stepper.hasReached(DECIDING_STEP[layer]))}
              onSelect={(region) => setChoice({ identity, region })}
            />
          </div>
          <Region key={`${identity}${selected}`} region={selected} {...props} />
        </div>
      ) : (
        <p className="p-4 text-muted">The request fails before any role is looked at, so there are no sets to draw.</p>
      )}
    </Card>
  );
}
