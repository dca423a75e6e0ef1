import { LIMITS } from "../policy/limits";
import { encodingOf } from "../policy/syntax/decode";

/**
 * A stream's lines, in batches as they arrive, so that a program on a pipe gets each answer at once.
 * Of a line past the size limit only enough is kept to show that it is.
 */
export async function* lineBatches(
  chunks: AsyncIterable<Buffer>,
  longest = LIMITS.requestBytes,
): AsyncIterable<string[]> {
  let decoder: TextDecoder | undefined;
  let pending = "";
  let endedInReturn = false;
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    let text = decoder.decode(chunk, { stream: true });
    if (endedInReturn && text.startsWith("\n")) text = text.slice(1);
    endedInReturn = text.endsWith("\r");
    const lines = text.split(/\r\n?|\n/);
    lines[0] = pending.length > longest ? pending : pending + lines[0];
    pending = lines.pop()!;
    yield lines;
  }
  yield [pending + (decoder?.decode() ?? "")];
}
