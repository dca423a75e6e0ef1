"use client";

import clsx from "clsx";
import { Plus, X } from "lucide-react";
import { capitalize } from "@/lib/base/text/phrases";
import { zoneLabel } from "@/lib/policy/time-words";
import { parseClockTime, WEEKDAYS, weekSpans, type Schedule, type ScheduleWindow } from "@/lib/rules/schedule";
import { scheduleInWords } from "@/lib/rules/words";
import { Button } from "../ui/button";
import { Field } from "../ui/field";
import { useModel } from "../ui/model-context";
import { ZonePicker } from "../ui/zone-picker";
import { WeekGrid } from "./week-grid";

const isComplete = ({ days, from, until }: ScheduleWindow) =>
  days.length > 0 && from !== until && [from, until].every((time) => parseClockTime(time) !== undefined);

function WindowRow({
  window,
  number,
  error,
  onWindow,
  onRemove,
}: {
  window: ScheduleWindow;
  number: number;
  error?: string;
  onWindow(window: ScheduleWindow): void;
  onRemove(): void;
}) {
  const { days, from, until } = window;
  const time = (end: "from" | "until") => (
    <input
      aria-label={capitalize(end)}
      aria-invalid={parseClockTime(window[end]) === undefined || undefined}
      placeholder="HH:MM"
      className="control w-18! text-center tabular-nums"
      value={window[end]}
      onChange={(event) => onWindow({ ...window, [end]: event.target.value })}
      onBlur={() => /^\d:\d\d$/.test(window[end]) && onWindow({ ...window, [end]: `0${window[end]}` })}
    />
  );
  return (
    <div role="group" aria-label={`Window ${number}`} className="flex flex-wrap items-center gap-2">
      <div className="flex overflow-hidden rounded-md border border-edge">
        {WEEKDAYS.map((day) => (
          <button
            key={day}
            type="button"
            aria-pressed={days.includes(day)}
            onClick={() =>
              onWindow({ ...window, days: WEEKDAYS.filter((other) => days.includes(other) !== (other === day)) })
            }
            className={clsx(
              "h-7.5 w-10 text-xs font-medium -outline-offset-2! not-first:border-l",
              days.includes(day) ? "bg-dynamic/12 text-dynamic" : "text-muted line-through",
            )}
          >
            {capitalize(day)}
          </button>
        ))}
      </div>
      {time("from")} <span className="text-muted">to</span> {time("until")}
      {isComplete(window) && until < from && <span className="text-xs text-muted">the next day</span>}
      <Button look="quiet" icon={X} label={`Remove window ${number}`} className="ml-auto" onClick={onRemove} />
      {error && (
        <p role="alert" className="w-full text-xs text-deny">
          {error}
        </p>
      )}
    </div>
  );
}

/** With no windows there is no schedule, and the role holds at any hour. */
export function ScheduleEditor({
  schedule,
  errorAt,
  onSchedule,
}: {
  schedule: Schedule;
  errorAt(path: string): string | undefined;
  onSchedule(schedule: Schedule): void;
}) {
  const { zone } = useModel();
  const { windows } = schedule;
  const complete = { windows: windows.filter(isComplete) };
  const setWindows = (next: ScheduleWindow[]) => onSchedule({ ...schedule, windows: next });
  const words = windows.length === 0 ? "No schedule: any hour will do" : capitalize(scheduleInWords(complete));
  return (
    <div className="space-y-3">
      <WeekGrid spans={weekSpans(complete)} label={words} onDraw={(window) => setWindows([...windows, window])} />
      <p className="text-xs text-muted">
        {words}. Drag over the grid to add a window. One that ends before it starts runs overnight, and belongs to the
        day it starts on.
      </p>
      {windows.map((window, index) => (
        <WindowRow
          key={index}
          window={window}
          number={index + 1}
          error={errorAt(`schedule.windows[${index}]`)}
          onWindow={(next) => setWindows(windows.with(index, next))}
          onRemove={() => setWindows(windows.toSpliced(index, 1))}
        />
      ))}
      <div className="flex flex-wrap items-end justify-between gap-3">
        <Button
          icon={Plus}
          onClick={() => setWindows([...windows, { days: WEEKDAYS.slice(0, 5), from: "09:00", until: "17:00" }])}
        >
          Add a window
        </Button>
        {windows.length > 0 && (
          <Field label="By the clocks of" className="w-64" error={errorAt("schedule.timezone")}>
            {(control) => (
              <ZonePicker
                control={control}
                value={schedule.timezone}
                defaultLabel={`The policy's zone (${zoneLabel(zone)})`}
                onValue={(timezone) => onSchedule({ ...schedule, timezone })}
              />
            )}
          </Field>
        )}
      </div>
    </div>
  );
}
