import { expect, test, vi } from "vitest";
import { containsText, countCodePoints, lowerAscii, upperAscii } from "../../lib/base/text/long-text";
import { nfc, nfcWithin } from "../../lib/base/text/unicode";
import { nameOrId } from "../../lib/operations/schemas/basics";
import { policyFromData } from "../../lib/policy/document/read";
import { ask, engineOf, thrownBy } from "../support/policies";
import { forSeeds } from "../support/random";

const CHARACTERS = Array.from({ length: 0x30000 }, (_, code) => String.fromCodePoint(code));
const MARKS = CHARACTERS.filter((character) => /\p{M}/u.test(character));
const COMPOSED = CHARACTERS.filter((character) => character.normalize("NFD") !== character);
const AWKWARD = [
  ..."aes\u0301\u0323\u0307\u0334\u0345\u0344\u0f73\u0f71\u0dd9\u0dcf\u0dca\u1100\u1161\u11a8\u034f",
  ..."\u{16d63}\u{16d67}\u{113c2}\u{1611e}\u{1d165}\u{1d16d}",
  "\ud800",
  "\udc00",
];

test("nfc gives what the runtime's normalizer gives", () => {
  forSeeds(3000, ({ pick, times, below }) => {
    const few = times(1 + below(4), () => pick(pick([MARKS, AWKWARD])));
    const runs = [
      () => pick(COMPOSED),
      () => pick(COMPOSED).normalize("NFD"),
      () => times(below(40), () => pick(AWKWARD)).join(""),
      () => times(below(120), () => pick(few)).join(""),
      () => times(below(120), () => pick(MARKS)).join(""),
    ];
    const text = times(1 + below(12), () => pick(runs)()).join("");
    expect(nfc(text)).toBe(text.normalize("NFC"));
  });
});

test("every character composes as it should at the end of a piece", () => {
  const start = `${"\u0301".repeat(70)} `;
  for (let shift = 0; shift < 3; shift++) {
    const text = start + " ".repeat(shift) + COMPOSED.join("").normalize("NFD");
    expect(nfc(text) === text.normalize("NFC")).toBe(true);
  }
});

// The runtime alone would take many minutes over each of these.
test("long runs of marks, and of letters that compose with each other, are normalized", () => {
  const half = 500_000;
  const accented = nfc(`a${"\u0301".repeat(half)}${"\u0323".repeat(half)}`);
  expect(accented === `\u1ea1${"\u0323".repeat(half - 1)}${"\u0301".repeat(half)}`).toBe(true);
  const pair = "\u{16d67}\u{16d67}";
  expect(nfc(pair.repeat(4 * half)) === pair.normalize("NFC").repeat(4 * half)).toBe(true);
});

test("a length is judged after normalizing, for the text that shrinks most", () => {
  for (const character of COMPOSED) {
    const normal = character.normalize("NFC");
    expect(nfcWithin(character.normalize("NFD"), normal.length)).toBe(normal);
  }
});

test("a name, an id or a rule that is far too long is refused without being normalized", () => {
  const long = "e\u0301".repeat(50_000);
  const engine = engineOf({ format: 1, users: [{ id: "mina" }], objectTypes: { chart: { operations: ["read"] } } });
  const normalize = vi.spyOn(String.prototype, "normalize");
  const { problems } = thrownBy(() =>
    policyFromData({ format: 1, users: [{ id: long }], staticRoles: { [long]: {}, nurse: { rule: long } } }),
  );
  const isName = nameOrId.safeParse(long).success;
  const requests = [ask(long, "read", "chart"), ask("mina", long, "chart"), ask("mina", "read", long)];
  const reasons = requests.map((request) => engine.explain(request).context.reason);
  const calls = normalize.mock.calls.length;
  normalize.mockRestore();

  expect(problems.map(({ message }) => /([\d,]+) characters/.exec(message)[1])).toEqual(["256", "256", "20,000"]);
  expect(isName).toBe(false);
  expect(reasons).toEqual(["unknown_user", "unknown_permission", "unknown_permission"]);
  expect(calls).toBe(0);
});

test("a long part is found exactly where it occurs", () => {
  forSeeds(500, ({ times, chance, below }) => {
    const text = times(2000, () => (chance(0.01) ? "b" : "a")).join("");
    const start = below(1000);
    const part = text.slice(start, start + 251 + below(300)) + (chance(0.5) ? "b" : "");
    expect(containsText(text, part)).toBe(text.includes(part));
  });
});

test("text is counted by code point, and only its ASCII letters change case", () => {
  forSeeds(50, ({ times, pick, below }) => {
    const text = times(below(10_000), () => pick([..."@AZ[`az{Éß😀", "\ud800", "\udc00"])).join("");
    expect(countCodePoints(text)).toBe([...text].length);
    expect(lowerAscii(text)).toBe(text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()));
    expect(upperAscii(text)).toBe(text.replace(/[a-z]/g, (letter) => letter.toUpperCase()));
  });
});
