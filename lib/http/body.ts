import { Refusal } from "../base/refusal";
import { formatNumber } from "../base/text/phrases";
import { inMegabytes, MEGABYTE } from "../policy/limits";

/** Joining the chunks of a longer body at its end would hold up decisions. */
const LONGEST_JOINED = 1 << 18;

export function bodyTooLarge(limit: number): Refusal {
  const most = limit < MEGABYTE ? `${formatNumber(limit / 1024)} KB` : inMegabytes(limit);
  return new Refusal("too_large", `The body may have ${most} at most.`);
}

/** Gathers a request's body. It throws once that is known to be past the limit. */
export class Body {
  private chunks: Uint8Array[] = [];
  private size = 0;
  private readonly whole: Buffer | undefined;

  constructor(
    private readonly limit: number,
    contentLength: string | null | undefined,
  ) {
    const announced = Number(contentLength);
    this.requireWithinLimit(announced);
    this.whole = announced > LONGEST_JOINED ? Buffer.allocUnsafeSlow(announced) : undefined;
  }

  add(chunk: Uint8Array): void {
    const start = this.size;
    this.size += chunk.length;
    this.requireWithinLimit(this.size);
    if (this.whole) this.whole.set(chunk, start);
    else this.chunks.push(chunk);
  }

  get bytes(): Buffer {
    const { whole, chunks } = this;
    if (whole) return whole.subarray(0, this.size);
    return chunks.length === 1 && Buffer.isBuffer(chunks[0]) ? chunks[0] : Buffer.concat(chunks);
  }

  private requireWithinLimit(size: number): void {
    if (!(size > this.limit)) return;
    this.chunks = [];
    throw bodyTooLarge(this.limit);
  }
}
