import { inflateRawSync } from "node:zlib";
import { hasCode } from "../../base/coded-error";
import { inMegabytes, LIMITS } from "../../policy/limits";
import { refusal } from "../report";

const END_OF_DIRECTORY = Buffer.from("PK\x05\x06", "latin1");
const DEFLATED = 8;

/**
 * The XML files of an archive. The sizes that an archive states can be false,
 * and the ZIP libraries go on inflating past them, so zlib is given the limit itself.
 */
export function unzipXml(bytes: Uint8Array): Map<string, Buffer> {
  const archive = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const files = new Map<string, Buffer>();
  const end = archive.lastIndexOf(END_OF_DIRECTORY);
  let entry = archive.readUInt32LE(end + 16);
  let room = LIMITS.documentBytes;
  const tooLarge = refusal("too_large", `A workbook may unpack to ${inMegabytes(room)} at most.`);
  for (let left = archive.readUInt16LE(end + 10); left > 0; left--) {
    const method = archive.readUInt16LE(entry + 10);
    const packedSize = archive.readUInt32LE(entry + 20);
    const nameEnd = entry + 46 + archive.readUInt16LE(entry + 28);
    const header = archive.readUInt32LE(entry + 42);
    const name = archive.toString("utf8", entry + 46, nameEnd);
    entry = nameEnd + archive.readUInt16LE(entry + 30) + archive.readUInt16LE(entry + 32);
    if (!/\.(xml|rels)$/.test(name)) continue;
    const start = header + 30 + archive.readUInt16LE(header + 26) + archive.readUInt16LE(header + 28);
    const packed = archive.subarray(start, start + packedSize);
    try {
      const content = method === DEFLATED ? inflateRawSync(packed, { maxOutputLength: room }) : packed;
      if ((room -= content.length) <= 0) throw tooLarge;
      files.set(name, content);
    } catch (error) {
      throw hasCode(error, "ERR_BUFFER_TOO_LARGE") ? tooLarge : error;
    }
  }
  return files;
}
