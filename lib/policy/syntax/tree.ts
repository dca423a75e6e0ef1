import { define } from "../../base/json";
import { formatNumber, quote } from "../../base/text/phrases";
import { LIMITS } from "../limits";
import type { Fault, Path } from "../problems";
import { errorAt } from "./positions";

/** An unquoted YAML scalar that is no string. As a name, `007` must stay as it was written. */
export class PlainScalar {
  constructor(
    readonly value: unknown,
    readonly source: string,
  ) {}
}

export type Container = unknown[] | Record<string, unknown>;

/** Takes the events of the JSON or the YAML parser. */
export interface TreeListener {
  readonly text: string;
  /** How many values there have been. */
  readonly size: number;
  readonly expectsKey: boolean;
  key(name: string, offset: number): void;
  open(container: Container, offset: number): void;
  close(): void;
  value(value: unknown, offset: number): unknown;
}

interface Frame {
  container: Container;
  step: string | number | undefined;
  pendingKey?: { name: string; offset: number };
}

export const TOO_MANY_VALUES = `A document may hold ${formatNumber(LIMITS.documentValues)} values at most.`;
export const TOO_DEEP = `A document may nest ${LIMITS.nesting} levels deep at most.`;

/** Builds plain data from those events. */
export class TreeBuilder implements TreeListener {
  root: unknown;
  size = 0;
  /** Keys given twice, with the offset of the second. */
  readonly repeats: (Fault & { offset: number })[] = [];
  private readonly frames: Frame[] = [];

  constructor(readonly text: string) {}

  get expectsKey(): boolean {
    const frame = this.frames.at(-1);
    return frame !== undefined && !Array.isArray(frame.container) && frame.pendingKey === undefined;
  }

  key(name: string, offset: number): void {
    this.frames.at(-1)!.pendingKey = { name, offset };
  }

  open(container: Container, offset: number): void {
    if (this.frames.length >= LIMITS.nesting) throw errorAt("too_large", this.text, offset, TOO_DEEP);
    const step = this.value(container, offset);
    this.frames.push({ container, step });
  }

  close(): void {
    this.frames.pop();
  }

  value(value: unknown, offset: number): string | number | undefined {
    if (++this.size > LIMITS.documentValues) throw errorAt("too_large", this.text, offset, TOO_MANY_VALUES);
    const frame = this.frames.at(-1);
    if (!frame) {
      this.root = value;
      return undefined;
    }
    const { container, pendingKey } = frame;
    if (Array.isArray(container)) return container.push(value) - 1;
    const { name, offset: keyOffset } = pendingKey!;
    frame.pendingKey = undefined;
    if (Object.hasOwn(container, name)) {
      const path = [...this.frames.slice(1).map(({ step }) => step), name] as Path;
      if (this.repeats.length <= LIMITS.reportedProblems) {
        this.repeats.push({ path, message: `${quote(name)} is given twice.`, offset: keyOffset });
      }
      return name;
    }
    define(container, name, value);
    return name;
  }
}
