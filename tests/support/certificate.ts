import { generateKeyPairSync, sign, X509Certificate } from "node:crypto";

/** One value in DER: its tag, its length, and its contents. */
function der(tag, ...contents) {
  const body = Buffer.concat(contents.map((part) => Buffer.from(part)));
  const { length } = body;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.from([tag, ...size]), body]);
}

const sequence = (...contents) => der(0x30, ...contents);
const identifier = (hex) => der(0x06, Buffer.from(hex, "hex"));
const ECDSA_WITH_SHA256 = sequence(identifier("2a8648ce3d040302"));
const COMMON_NAME = identifier("550403");

/** A new self-signed certificate and its key, in PEM. Made here, so that the tests need no openssl and keep no key. */
export function selfSignedCertificate(host) {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const name = sequence(der(0x31, sequence(COMMON_NAME, der(0x0c, host))));
  const validity = sequence(der(0x17, "200101000000Z"), der(0x18, "20990101000000Z"));
  const serial = der(0x02, [1]);
  const spki = publicKey.export({ type: "spki", format: "der" });
  const claims = sequence(serial, ECDSA_WITH_SHA256, name, validity, name, spki);
  const signed = sequence(claims, ECDSA_WITH_SHA256, der(0x03, [0], sign("sha256", claims, privateKey)));
  return {
    certificate: new X509Certificate(signed).toString(),
    key: privateKey.export({ type: "pkcs8", format: "pem" }),
  };
}
