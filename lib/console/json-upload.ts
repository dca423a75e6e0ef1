import { parseJsonBody } from "../http/json";
import { HEAP_BYTES, makeRoom, tooLittleMemory } from "../jobs/heap";

/** Each value may become a change or a fault, with all that planning and previewing keep for it. */
const HEAP_FOR_A_VALUE = 1000;
/** The text, what is parsed from it, and the copies that checking and storing make. */
const HEAP_FOR_A_BYTE = 8;
const MOST_HEAP = HEAP_BYTES / 2;

/** Every value but the first follows one of these. Those inside text are counted too, which errs on the safe side. */
const BEFORE_A_VALUE = [..."[{,"].map((sign) => sign.charCodeAt(0));

function heapNeededFor(body: Buffer): number {
  let needed = body.length * HEAP_FOR_A_BYTE;
  for (const sign of BEFORE_A_VALUE) {
    for (let at = body.indexOf(sign); at >= 0 && needed <= MOST_HEAP; at = body.indexOf(sign, at + 1))
      needed += HEAP_FOR_A_VALUE;
  }
  return needed;
}

/** For a body that may be long, and is parsed in this process. What it would take is judged before that. */
export function parseJsonUpload(body: Buffer): unknown {
  const needed = heapNeededFor(body);
  if (needed > MOST_HEAP) throw tooLittleMemory("a change of this size", "Make it in parts, or import it as a file.");
  makeRoom(needed);
  return parseJsonBody(body);
}
