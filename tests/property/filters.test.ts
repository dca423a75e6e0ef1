import { expect, test } from "vitest";
import { spellingsOf } from "../../lib/filter/spellings";
import { conditionInWords } from "../../lib/filter/words";
import { compile } from "../../lib/sdk/engine";
import { forSeeds } from "../support/random";
import { EDGES, randomDocument, randomRequest } from "../support/random-policy";
import { randomOneRulePolicy, READING } from "../support/random-rows";

/** Set FILTER_SEEDS to a multiple, such as 100, for a longer search. */
const SEEDS = Number(process.env.FILTER_SEEDS ?? 1);
const MONTH = 30 * 24 * 60 * 60 * 1000;

const CLOCK_RULES = [
  'now.getHours("America/New_York") >= 3',
  'now.getDayOfWeek("Australia/Lord_Howe") in [0, 6]',
  "now.getMinutes() < 30",
  'now - duration("1h") != context.since',
  "int(now) % 7200 < 3600",
];

test("a plan stays the same until its validUntil", () => {
  let changes = 0;
  forSeeds(150 * SEEDS, (random) => {
    const document = randomDocument(random);
    for (const role of [document.dynamicRoles.n0, document.objectRoles.n0])
      if (random.chance(0.3)) role.rule = random.pick(CLOCK_RULES);
    const engine = compile(document);
    for (let round = 0; round < 10; round++) {
      const { request, options } = randomRequest(random, { valid: true });
      function planAt(at) {
        const { kind, condition } = engine.filter(request, { at });
        return JSON.stringify([kind, condition]);
      }
      const { validUntil } = engine.filter(request, options);
      const end = validUntil ? Date.parse(validUntil) : options.at + MONTH;
      expect(end).toBeGreaterThan(options.at);
      const instants = [end - 1, ...random.times(8, () => options.at + random.below(end - options.at))];
      expect(new Set(instants.map(planAt))).toEqual(new Set([planAt(options.at)]));
      if (planAt(end) !== planAt(options.at)) changes++;
    }
  });
  expect(changes).toBeGreaterThan(60 * SEEDS);
});

test("every plan can be put into words", () => {
  const sentences = [];
  forSeeds(100 * SEEDS, (random) => {
    const engine = compile({ ...randomOneRulePolicy(random), objects: [] });
    const { condition } = engine.filter(READING, { at: EDGES[0] });
    if (condition) sentences.push(...conditionInWords(condition).flatMap(({ requirements }) => requirements.flat()));
  });
  expect(sentences.length).toBeGreaterThan(50 * SEEDS);
  expect(sentences.filter((words) => !words.includes("object") || /undefined|\[object Object/.test(words))).toEqual([]);
});

test("a text's spellings are all those, and only those, that normalize to it", () => {
  const letters = [
    ..."aeqK;\u212a\u037eéêệÅ\u212b\u0301\u0302\u0323\u0344\u0308\u030a가간\u1100\u1161\u11ab\u0f73\u0f71\u0958\uf900😀",
  ];
  let several = 0;
  forSeeds(1000 * SEEDS, ({ pick, times, below }) => {
    const written = times(1 + below(3), () => pick(letters)).join("");
    const text = written.normalize("NFC");
    const spellings = spellingsOf(text);
    // Too many to list.
    if (!spellings) return;
    expect(spellings).toContain(written);
    expect(spellings.filter((spelling) => spelling.normalize("NFC") !== text)).toEqual([]);
    if (spellings.length > 1) several++;
  });
  expect(several).toBeGreaterThan(500 * SEEDS);
});

test("K, the semicolon and the backtick are the only ASCII characters with another spelling", () => {
  const twins = new Set();
  for (let code = 0x80; code <= 0x10ffff; code++) {
    const normalized = String.fromCodePoint(code).normalize("NFC");
    if (normalized.length === 1 && normalized < "\x80") twins.add(normalized);
  }
  expect([...twins].sort()).toEqual([";", "K", "`"]);
});
