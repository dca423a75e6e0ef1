"use client";

import { useState, type ReactNode } from "react";
import type { SimulatorQuery } from "@/lib/console/simulator/query";
import type { Simulation } from "@/lib/console/simulator/simulate";
import type { Permission } from "@/lib/policy/model";
import { formatWeekday, zoneLabel } from "@/lib/policy/time-words";
import { RolePicker } from "../roles/role-picker";
import { Muted } from "../ui/card";
import { Field, Select } from "../ui/field";
import { InstantInput } from "../ui/instant-input";
import { Picker } from "../ui/picker";
import { ZonePicker } from "../ui/zone-picker";
import { AttributeFields } from "./attribute-fields";

interface Props {
  simulation: Simulation;
  /** Ahead of the simulation while the server is answering. */
  query: SimulatorQuery;
  onChange(changes: Partial<SimulatorQuery>): void;
}

/** An object and what was said of it belong to their type. The server picks one of the new type. */
export function toPermission(query: SimulatorQuery, { type, operation }: Permission): Partial<SimulatorQuery> {
  if (type === query.type) return { operation };
  return {
    type,
    operation,
    object: "",
    attributes: Object.fromEntries(Object.entries(query.attributes).filter(([key]) => !key.startsWith("object."))),
  };
}

export function RequestForm({ simulation, query, onChange, children }: Props & { children?: ReactNode }) {
  const { trace, zone, sessionsRequired, sessionLabel, ownRoles, isPast } = simulation;
  const [showsAll, setShowsAll] = useState(false);
  const showsZone = showsAll || query.zone !== undefined;
  const showsSession = showsAll || sessionsRequired || query.session !== "implicit";
  const sessionOptions = [
    ["implicit", sessionsRequired ? "None" : "Automatic"],
    ["roles", "Chosen roles"],
    ["live", "A live session"],
  ] as const;
  const pickPermission = (value: string, isTyped: boolean) => {
    const [type, operation] = isTyped ? [query.type, value] : JSON.parse(value);
    onChange(toPermission(query, { type, operation }));
  };
  return (
    <section aria-label="Request" className="rounded-lg border bg-surface">
      <div className="grid grid-cols-2 gap-3 px-4 py-3 lg:grid-cols-4">
        <Field label="User" className="max-sm:col-span-2">
          {(control) => (
            <Picker
              control={control}
              noun="users"
              source={{ kind: "user" }}
              asTyped="use this id"
              value={query.user}
              onPick={({ value }) => onChange({ user: value, session: "implicit", subjectType: undefined })}
            >
              {trace.subject.id === query.user ? trace.subject.name : undefined}
            </Picker>
          )}
        </Field>
        <Field label="Operation">
          {(control) => (
            <Picker
              control={control}
              noun="operations"
              source={{ kind: "permission" }}
              asTyped={`try it on ${query.type}`}
              value={JSON.stringify([query.type, query.operation])}
              onPick={({ value, label }) => pickPermission(value, value === label)}
            >
              {query.operation} <Muted>{query.type}</Muted>
            </Picker>
          )}
        </Field>
        <Field label="Object">
          {(control) => (
            <Picker
              control={control}
              noun="objects"
              source={{ kind: "object", within: query.type }}
              asTyped="not stored"
              value={query.object}
              onPick={({ value }) => onChange({ object: value })}
            />
          )}
        </Field>
        <Field
          label="Time"
          className="max-sm:col-span-2"
          aside={
            <span className="truncate text-xs text-muted">
              {query.at || isPast ? formatWeekday(trace.at, zone) : "now"}, in {zoneLabel(zone)}
            </span>
          }
        >
          {(control) => (
            <InstantInput
              control={control}
              isLazy
              zone={zone}
              value={query.at ?? trace.at}
              onValue={(at) => at && onChange({ at })}
            />
          )}
        </Field>
        {showsZone && (
          <Field label="Zone">
            {(control) => <ZonePicker control={control} value={zone} onValue={(next) => onChange({ zone: next })} />}
          </Field>
        )}
        {showsSession && (
          <Field label="Session">
            {(control) => (
              <Select
                {...control}
                value={query.session}
                options={sessionOptions}
                onValue={(session) => onChange({ session, roles: ownRoles, sessionId: "" })}
              />
            )}
          </Field>
        )}
        {query.session === "roles" && (
          <Field label="Active roles" className="col-span-full">
            {(control) => (
              <RolePicker
                control={control}
                heldBy={query.user}
                placeholder="No roles"
                values={query.roles}
                onValues={(roles) => onChange({ roles })}
              />
            )}
          </Field>
        )}
        {query.session === "live" && (
          <Field label="Live session" className="col-span-full">
            {(control) => (
              <Picker
                control={control}
                noun="live sessions"
                source={{ kind: "session", within: query.user }}
                asTyped="use this id"
                value={query.sessionId}
                onPick={({ value }) => onChange({ sessionId: value })}
              >
                {sessionLabel} <Muted>{query.sessionId}</Muted>
              </Picker>
            )}
          </Field>
        )}
      </div>
      <AttributeFields
        simulation={simulation}
        query={query}
        onChange={onChange}
        showsAll={showsAll}
        onShowAll={setShowsAll}
      />
      {children}
    </section>
  );
}
