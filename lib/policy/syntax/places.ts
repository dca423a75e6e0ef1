import { getOrCreate } from "../../base/collections";
import { nfcOfName } from "../limits";
import type { Fault, Path } from "../problems";
import type { Container, TreeListener } from "./tree";

type Step = Path[number];

/** Offsets in the text. They are set once the parser has come past. */
interface Place {
  key?: number;
  value?: number;
}

interface Frame {
  /** The same container in the data that was read before. */
  original: unknown;
  /** Set in a list. */
  nextIndex?: number;
  pendingKey?: { name: string; offset: number };
}

const childOf = (node: unknown, step: Step): unknown => (node as Record<Step, unknown> | undefined)?.[step];

/** Hears a text's events a second time, to find where its faults are. It keeps only the places on their paths. */
export class PlaceFinder implements TreeListener {
  size = 0;
  private rootOffset = 0;
  private readonly frames: Frame[] = [];
  private readonly wanted = new Map<unknown, Map<Step, Place>>();
  private readonly spellings = new Map<object, Map<Step, string>>();

  constructor(
    readonly text: string,
    private readonly root: unknown,
    faults: Fault[],
  ) {
    for (const { path } of faults) this.placesOn(path);
  }

  get expectsKey(): boolean {
    const frame = this.frames.at(-1);
    return frame !== undefined && frame.nextIndex === undefined && frame.pendingKey === undefined;
  }

  key(name: string, offset: number): void {
    this.frames.at(-1)!.pendingKey = { name, offset };
  }

  open(container: Container, offset: number): void {
    this.frames.push({ original: this.value(container, offset), nextIndex: Array.isArray(container) ? 0 : undefined });
  }

  close(): void {
    this.frames.pop();
  }

  /** Gives the same value in the data that was read before. */
  value(_: unknown, offset: number): unknown {
    this.size++;
    const frame = this.frames.at(-1);
    if (!frame) {
      this.rootOffset = offset;
      return this.root;
    }
    const step = frame.pendingKey?.name ?? frame.nextIndex!++;
    const keyOffset = frame.pendingKey?.offset ?? offset;
    frame.pendingKey = undefined;
    const place = this.wanted.get(frame.original)?.get(step);
    // Of a key that is given twice, the first counts.
    if (place) place.key ??= keyOffset;
    if (place) place.value ??= offset < 0 ? keyOffset : offset;
    return childOf(frame.original, step);
  }

  /** The offset of as much of the fault's path as the text has. */
  offsetOf(fault: Fault & { offset?: number }): number {
    if (fault.offset !== undefined) return fault.offset;
    const places = this.placesOn(fault.path);
    const { key = this.rootOffset, value = this.rootOffset } = places.at(-1) ?? {};
    if (fault.atKey || places.length < fault.path.length) return Math.max(0, key);
    const { text = "", offset = 0 } = fault.within ?? {};
    // Escapes and folded lines shift the text; then the rule's start is the best place there is.
    return Math.max(0, value + (this.text.startsWith(text.slice(0, offset), value) ? offset : 0));
  }

  private placesOn(path: Path): Place[] {
    const places: Place[] = [];
    let node = this.root;
    for (const step of path) {
      const written = this.asWritten(node, step);
      if (written === undefined) break;
      const inNode = getOrCreate(this.wanted, node, () => new Map<Step, Place>());
      places.push(getOrCreate(inNode, written, (): Place => ({})));
      node = childOf(node, written);
    }
    return places;
  }

  /** A path has names in NFC, and the text may not. */
  private asWritten(node: unknown, step: Step): Step | undefined {
    if (Array.isArray(node)) return typeof step === "number" && step in node ? step : undefined;
    if (typeof node !== "object" || node === null || Object.getPrototypeOf(node) !== Object.prototype) return undefined;
    if (Object.hasOwn(node, step)) return typeof step === "string" ? step : undefined;
    const spell = () =>
      new Map<Step, string>(
        Object.keys(node)
          .reverse()
          .map((key) => [nfcOfName(key), key]),
      );
    return getOrCreate(this.spellings, node, spell).get(step);
  }
}
