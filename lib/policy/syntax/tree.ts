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

export interface Place {
  key: number;
  value: number;
}

interface Frame {
  container: Container;
  step: string | number | undefined;
  pendingKey?: { name: string; offset: number };
}

export const TOO_MANY_VALUES = `A document may hold ${formatNumber(LIMITS.documentValues)} values at most.`;
export const TOO_DEEP = `A document may nest ${LIMITS.nesting} levels deep at most.`;

/** Builds plain data from the events of the JSON or the YAML parser. */
export class TreeBuilder {
  root: unknown;
  rootOffset = 0;
  size = 0;
  /** Keys given twice, with the offset of the second. */
  readonly repeats: (Fault & { offset: number })[] = [];
  private readonly frames: Frame[] = [];

  /** Places take much memory, so they are recorded only on a second pass, after a fault. */
  constructor(
    readonly text: string,
    readonly places?: Map<Container, Map<string | number, Place>>,
  ) {}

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
    this.places?.set(container, new Map());
    this.frames.push({ container, step });
  }

  close(): void {
    this.frames.pop();
  }

  value(value: unknown, offset: number): string | number | undefined {
    if (++this.size > LIMITS.documentValues) throw errorAt("too_large", this.text, offset, TOO_MANY_VALUES);
    const frame = this.frames.at(-1);
    if (!frame) {
      [this.root, this.rootOffset] = [value, offset];
      return undefined;
    }
    const { container, pendingKey } = frame;
    if (Array.isArray(container)) {
      this.places?.get(container)!.set(container.length, { key: offset, value: offset });
      return container.push(value) - 1;
    }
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
    this.places?.get(container)!.set(name, { key: keyOffset, value: offset < 0 ? keyOffset : offset });
    return name;
  }
}
