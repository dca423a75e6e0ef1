import ipaddr from "ipaddr.js";

const LONGEST_ADDRESS = 45;
const DOT = 46;
const ZERO = 48;

/** Strict dotted decimal only: `010.1.2.3` is octal to some readers and decimal to others. */
function parseIpv4(text: string): number | undefined {
  let address = 0;
  let octet = -1;
  let dots = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === DOT) {
      if (octet < 0) return undefined;
      address = address * 256 + octet;
      octet = -1;
      dots++;
    } else {
      const digit = code - ZERO;
      if (digit < 0 || digit > 9 || octet === 0) return undefined;
      octet = Math.max(octet, 0) * 10 + digit;
      if (octet > 255) return undefined;
    }
  }
  return dots === 3 && octet >= 0 ? address * 256 + octet : undefined;
}

function parseIpv6(text: string): ipaddr.IPv6 | undefined {
  if (text.length > LONGEST_ADDRESS || !/^[\da-f:.]+$/i.test(text)) return undefined;
  let hex = text;
  // The library would read "::1.2.3.4" as "::ffff:1.2.3.4", which is another address.
  if (text.includes(".")) {
    const tailStart = text.lastIndexOf(":") + 1;
    const tail = parseIpv4(text.slice(tailStart));
    if (tail === undefined) return undefined;
    hex = `${text.slice(0, tailStart)}${(tail >>> 16).toString(16)}:${(tail & 0xffff).toString(16)}`;
  }
  if (/[\da-f]{5}|:::/i.test(hex)) return undefined;
  return ipaddr.IPv6.isValid(hex) ? ipaddr.IPv6.parse(hex) : undefined;
}

export function canonicalIp(text: string): string | undefined {
  if (parseIpv4(text) !== undefined) return text;
  const address = parseIpv6(text);
  if (!address) return undefined;
  return address.isIPv4MappedAddress() ? address.toIPv4Address().toString() : address.toRFC5952String();
}

/** Tells whether a canonical address is inside the range. */
export type Range = (address: string) => boolean;

export function parseCidr(text: string): Range | undefined {
  const match = /^([^/]+)\/(0|[1-9]\d{0,2})$/.exec(text);
  if (!match) return undefined;
  const bits = Number(match[2]);
  const ipv4 = parseIpv4(match[1]!);
  if (ipv4 !== undefined) return bits <= 32 ? ipv4Range(ipv4, bits) : undefined;
  const base = parseIpv6(match[1]!);
  if (!base || bits > 128) return undefined;
  if (base.isIPv4MappedAddress() && bits >= 96) {
    return ipv4Range(parseIpv4(base.toIPv4Address().toString())!, bits - 96);
  }
  return (address) => parseIpv6(address)?.match(base, bits) ?? false;
}

function ipv4Range(base: number, bits: number): Range {
  const size = 2 ** (32 - bits);
  const first = base - (base % size);
  return (text) => {
    const address = parseIpv4(text);
    return address !== undefined && address >= first && address < first + size;
  };
}

/** An address inside a range, to stand for all of it. */
export function addressIn(range: string): string | undefined {
  const base = canonicalIp(range.split("/")[0]!);
  const next = base?.replace(/(\.0|::)$/, (end) => (end === "::" ? "::1" : ".1"));
  return [next, base].find((address) => address !== undefined && parseCidr(range)?.(address));
}
