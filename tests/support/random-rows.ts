// Rows of an application's own table, and object rules over them, full of what translations get wrong.
import { canonicalIp } from "../../lib/rules/ip";
import { EDGES, randomDocument, USERS } from "./random-policy";

const GRADES = ["low", "Mid", "high", "é"];

const ROW_ATTRIBUTES = {
  team: "string",
  title: "string",
  grade: { type: "string", values: GRADES },
  size: "number",
  weight: "number",
  count: "integer",
  rank: "integer",
  sealed: "boolean",
  urgent: "boolean",
  tags: "list",
  created: "timestamp",
  due: "timestamp",
  address: "ip",
  owner: { type: "string", storeOnly: true },
  locked: { type: "boolean", storeOnly: true },
};

const TEXTS = [
  ...[
    "red",
    "Red",
    "RED",
    "blue",
    "green",
    "",
    " ",
    " red\u0085",
    "red ",
    "a",
    "B",
    "ab",
    "a,b",
    ",",
    "12",
    "-7",
    "ann",
  ],
  ...["%", "_", "a%", "a_b", "axb", "\\", "a\\b", "'", '"', "$1", "{a}", "NULL", "a\nb", "r\u200bed"],
  ...["é", "e\u0301", "e", "É", "ß", "ss", "K", "\u212a", "k", "\uffff", "😀", "a😀b", "٣", "\u0301"],
  ...["간호사", "간호사".normalize("NFD"), "가\u11ab호사", "q\u0307\u0323", "q\u0323\u0307"],
];
const INTEGERS = [0, 1, -1, 2, 3, 7, -7, 1000, 2 ** 31, 2 ** 53 - 1, -(2 ** 53 - 1)];
const NUMBERS = [0, 0.1, 0.30000000000000004, 0.5, -0.5, 1, 2, 2.5, -3, 1000, 2 ** 53, 1e19, 1e30, -1e30];
const INSTANTS = [
  ...EDGES,
  ...["2026-03-08T06:59:59.999999Z", "2026-03-08T07:00:00.000001Z", "2026-03-08T07:00:00.001Z"],
  ...["1969-12-31T23:59:59.9995Z", "0001-01-01T00:00:00Z", "9999-12-31T23:59:59.9999Z"],
];
const ADDRESSES = [
  "10.1.2.3",
  "::ffff:10.1.2.3",
  "::FFFF:a01:203",
  "::10.1.2.3",
  "192.0.2.7",
  "2001:db8::1",
  "2001:DB8:0::1",
];
const RANGES = [
  "10.0.0.0/8",
  "10.9.9.9/8",
  "0.0.0.0/0",
  "::/0",
  "2001:db8::/32",
  "::ffff:10.0.0.0/104",
  "::ffff:0:0/80",
];
const STORED_IDS = ["o1", "o2", "o3", "é", "O1"];

function randomAttributes({ pick, maybe, times, below }, texts, addresses = ADDRESSES) {
  const perhaps = (values) => maybe(0.75, () => pick(values));
  return {
    team: perhaps(texts),
    title: perhaps(texts),
    grade: perhaps(GRADES),
    size: perhaps(NUMBERS),
    weight: perhaps(NUMBERS),
    count: perhaps(INTEGERS),
    rank: perhaps(INTEGERS),
    sealed: perhaps([true, false]),
    urgent: perhaps([true, false]),
    tags: maybe(0.8, () => times(below(4), () => pick(texts))),
    created: perhaps(INSTANTS),
    due: perhaps(INSTANTS),
    address: perhaps(addresses),
  };
}

/** Some have the ids of stored objects, and one of those has nothing else. */
export function randomRows(random, count, { isNormalized = false } = {}) {
  const spelled = (text) => (isNormalized ? text.normalize("NFC") : text);
  const addresses = isNormalized ? ADDRESSES.map(canonicalIp) : ADDRESSES;
  const ids = new Set(
    [...STORED_IDS, "e\u0301", ...TEXTS.slice(0, 20), ...random.times(count, (at) => `r${at}`)].map(spelled),
  );
  return [...ids].slice(0, count).map((id) => ({
    id,
    ...(id === "o1" ? {} : randomAttributes(random, TEXTS.map(spelled), addresses)),
  }));
}

export function randomPattern(random, depth = 2) {
  const { pick, times, below, chance } = random;
  const item = () =>
    depth > 0 && chance(0.2)
      ? `${pick(["(", "(?:"])}${randomPattern(random, depth - 1)})`
      : pick([
          ...[
            "r",
            "e",
            "d",
            "a",
            "b",
            "k",
            "s",
            "é",
            "😀",
            ".",
            ".",
            "%",
            "_",
            " ",
            "\\.",
            "\\\\",
            "\\n",
            "\\x41",
            "{",
            "]",
          ],
          ...[
            "\\d",
            "\\w",
            "\\W",
            "\\s",
            "\\S",
            "[a-e]",
            "[^a-e]",
            "[]a]",
            "[\\d_-]",
            "[^\\W]",
            "[[:alpha:]]",
            "[^\\s\\S]",
          ],
        ]);
  const piece = () =>
    chance(0.2)
      ? pick(["^", "$", "\\b", "\\B", "\\A", "\\z", "|"])
      : item() + pick(["", "", "", "*", "+?", "?", "{2}", "{1,}", "{,2}"]);
  return (depth === 2 ? pick(["", "", "", "(?i)", "(?s)"]) : "") + times(1 + below(3), piece).join("");
}

/** With `isPlain`, it keeps to tests of one attribute against what the request settles. */
function randomObjectRule(random, { isPlain = false } = {}) {
  const { pick, chance, times, below } = random;
  const quoted = (values) =>
    JSON.stringify(pick(values)).replace(
      /[\u0085\uffff]/g,
      (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  const order = () => pick(["==", "!=", "<", "<=", ">", ">="]);
  const equality = () => pick(["==", "!="]);
  const search = () => pick(["startsWith", "endsWith", "contains"]);
  const compared = (one, operator, other) =>
    chance(0.5) ? `${one} ${operator} ${other}` : `${other} ${operator} ${one}`;
  const listOf = (item) => `[${times(below(4), item).join(", ")}]`;
  const one = (...forms) => pick(forms)();

  const known = {
    text: () => (chance(0.75) ? quoted(TEXTS) : pick(["user.team", "user.id", "context.note"])),
    int: () => (chance(0.85) ? `(${pick([...INTEGERS, "9223372036854775807"])})` : "user.level"),
    double: () => `(${pick(["0.0", "0.1", "0.5", "-0.5", "2.0", "2.5", "1000.0", "1e19", "1e30"])})`,
    time: () => pick(["now", "context.since", `timestamp(${quoted(INSTANTS)})`]),
    duration: () => `duration(${quoted(["48h", "1ms", "-1h", "0"])})`,
    list: () => (chance(0.7) ? listOf(() => quoted(TEXTS)) : "user.tags"),
    number: () => one(known.int, known.double, () => pick(["(0.0 / 0.0)", "(1.0 / 0.0)"])),
  };
  const column = {
    text: () => `object.${pick(["team", "title", "team", "title", "grade", "id", "owner"])}`,
    int: () => `object.${pick(["count", "rank"])}`,
    double: () => `object.${pick(["size", "weight"])}`,
    time: () => `object.${pick(["created", "due"])}`,
    list: () => "object.tags",
  };
  const operator = () => pick(["+", "-", "*", "/"]);

  const plainTest = () =>
    one(
      () => compared(column.text(), equality(), known.text()),
      () => `${column.text()} in ${known.list()}`,
      () => `${column.text()}.${search()}(${known.text()})`,
      () => compared(one(column.int, column.double), order(), known.number()),
      () => `${column.int()} in ${listOf(known.int)}`,
      () => `${column.double()} in ${listOf(known.double)}`,
      () =>
        compared(
          `(${one(column.int, column.double)} ${operator()} ${pick(["2", "-3", "0.1", "4096"])} - 1)`,
          order(),
          known.number(),
        ),
      () => compared(column.time(), order(), known.time()),
      () => compared(`(${compared(column.time(), "-", known.time())})`, order(), known.duration()),
      () => compared(`(${column.time()} + ${known.duration()})`, order(), known.time()),
      () =>
        `(${known.time()} - ${column.time()}).${pick(["getHours", "getMinutes", "getSeconds"])}() ${order()} ${known.int()}`,
      () => `${column.time()}.getFullYear() ${order()} ${pick([1969, 2026])}`,
      () => `${known.text()}.${pick(["startsWith", "endsWith"])}(${column.text()})`,
      () => `object.${pick(["sealed", "urgent", "locked"])}`,
      () => compared("object.sealed", equality(), pick(["true", "false", "object.urgent", "context.urgent"])),
      () => `has(object.${pick(["id", ...Object.keys(ROW_ATTRIBUTES)])})`,
      () => `${known.text()} in object.tags`,
      () => `sets.${pick(["intersects", "contains"])}(object.tags, ${known.list()})`,
      () => `object.tags.exists(tag, tag in ${known.list()})`,
      () => `object.tags.all(tag, tag != ${quoted(TEXTS)})`,
      () => `object.tags.${pick(["all", "exists"])}(tag, context.urgent)`,
      () => `size(object.tags) ${pick(["==", "!=", ">"])} 0`,
      () => `user.tags.${pick(["all", "exists"])}(tag, object.team.${search()}(tag))`,
      () => `{"red": 1, "a": 2, "é": 3}[object.team] ${order()} user.level`,
      () => `object.grade.lowerAscii() ${order()} ${known.text()}`,
      () => pick(["context.urgent", "user.busy", 'object.type == "doc"', `now < timestamp(${quoted(EDGES)})`]),
    );

  function computed(type, depth) {
    if (depth === 0 || chance(0.3)) return chance(0.7) ? column[type]() : known[type]();
    const [text, int, double, time, list] = ["text", "int", "double", "time", "list"].map(
      (part) => () => computed(part, depth - 1),
    );
    const place = () => (chance(0.7) ? String(below(4) - 1) : int());
    const forms = {
      text: [
        () => `${text()}.${pick(["lowerAscii", "upperAscii", "trim"])}()`,
        () => `(${text()} + ${text()})`,
        () => `${text()}.substring(${times(1 + below(2), place).join(", ")})`,
        () => `${text()}.replace(${quoted(["a", "e", "\\", ","])}, ${text()})`,
        () => `(${list()} + object.tags).join(${chance(0.5) ? text() : ""})`,
        () => `(object.tags + ${list()})[${place()}]`,
        () => `string(${int()})`,
      ],
      int: [
        () => `(${int()} ${pick(["+", "-", "*", "/", "%"])} ${int()})`,
        () => `(-${int()})`,
        () => `(${time()} - ${time()}).${pick(["getHours", "getMinutes", "getSeconds"])}()`,
        () => `{"red": 1, "a": 2}[${text()}]`,
        () => `size(${one(text, list)})`,
        () => `${text()}.indexOf(${text()}${chance(0.5) ? `, ${place()}` : ""})`,
        () => `int(${one(text, double, time)})`,
        () =>
          `${column.time()}.${pick(["getFullYear", "getMonth", "getDayOfMonth", "getDayOfWeek", "getDayOfYear", "getHours", "getSeconds"])}()`,
      ],
      double: [
        () => `(${double()} ${operator()} ${one(double, int)})`,
        () => `double(${int()})`,
        () => `(-${double()})`,
      ],
      time: [
        () => `(${time()} ${pick(["+", "-"])} ${known.duration()})`,
        () => `(${time()} + (${time()} - ${time()}))`,
        () => `timestamp(${int()})`,
      ],
      list: [
        () => `${text()}.split(${quoted([",", "", "a"])})`,
        () => `[${text()}, ${text()}]`,
        () => `object.tags.filter(item, item ${order()} ${text()})`,
        () => `object.tags.map(item, item + ${text()})`,
      ],
    };
    const part = () => computed(type, depth - 1);
    return chance(0.1) ? `(${plainTest()} ? ${part()} : ${part()})` : pick(forms[type])();
  }
  const [text, int, double, time, list] = ["text", "int", "double", "time", "list"].map(
    (type) => () => computed(type, 2),
  );
  const macro = () => pick(["all", "exists", "exists_one"]);

  const hardTest = () =>
    one(
      () => `${text()} ${order()} ${text()}`,
      () => `${text()}.${search()}(${text()})`,
      () => `${text()}.matches(${JSON.stringify(randomPattern(random))})`,
      () => `${one(int, double)} ${order()} ${one(int, double)}`,
      () => `${int()} in ${listOf(int)}`,
      () => `${time()} ${order()} ${time()}`,
      () => `${text()} in ${list()}`,
      () => `${list()} ${equality()} ${list()}`,
      () => `sets.${pick(["intersects", "contains"])}(${list()}, ${list()})`,
      () => `(${list()} + object.tags).${macro()}(tag, tag ${order()} ${text()} || ${plainTest()})`,
      () => `object.tags.${macro()}(tag, (${list()} + ["a"]).${macro()}(other, tag.${search()}(other)))`,
      () => `object.address in ${listOf(() => quoted(ADDRESSES))}`,
      () => `inCidr(object.address, ${quoted(RANGES)})`,
      () => compared("object.address", equality(), chance(0.5) ? quoted(ADDRESSES) : "context.ip"),
    );

  function rule(depth) {
    if (depth === 0 || chance(0.4)) return isPlain || chance(0.25) ? plainTest() : hardTest();
    const part = () => `(${rule(depth - 1)})`;
    return one(
      () => `${part()} && ${part()}`,
      () => `${part()} || ${part()}`,
      () => `!${part()}`,
      () => `!${part()}`,
      () => `${part()} ? ${part()} : ${part()}`,
    );
  }
  return rule(2);
}

/** A random policy, with the rows' attributes, stored objects that have them, and rules that read them. */
export function randomRowPolicy(random, options) {
  const { maybe, pick, some, chance } = random;
  const document = randomDocument(random);
  const { attributes } = document;
  document.attributes = { ...attributes, object: ROW_ATTRIBUTES, context: { ...attributes.context, note: "string" } };
  document.objects = some(STORED_IDS, pick([0, 0.7, 1])).map((id) => ({
    type: "doc",
    id,
    attributes: {
      ...randomAttributes(random, TEXTS),
      owner: maybe(0.8, () => pick(USERS)),
      locked: maybe(0.8, () => chance(0.5)),
    },
  }));
  for (const role of Object.values(document.objectRoles)) role.rule &&= randomObjectRule(random, options);
  return JSON.parse(JSON.stringify(document));
}

export const READING = { subject: { type: "user", id: "ann" }, action: { name: "read" }, resource: { type: "doc" } };

/** Everyone gets as far as one object role, so its rule alone decides who reads what. */
export function oneRulePolicy(rule) {
  const permissions = { doc: ["read"] };
  return {
    format: 1,
    attributes: { object: ROW_ATTRIBUTES, context: { note: "string", items: "list" } },
    objectTypes: { doc: { operations: ["read"] } },
    users: [{ id: "ann" }],
    staticRoles: { anyone: { everyone: true, permissions } },
    objectRoles: { only: { everyone: true, permissions, rule } },
  };
}

export function randomOneRulePolicy(random, options) {
  const { attributes, objects, users } = randomRowPolicy(random, options);
  const enabled = users.map((user) => ({ ...user, disabled: false }));
  return { ...oneRulePolicy(randomObjectRule(random, options)), attributes, objects, users: enabled };
}

export const randomNote = ({ pick }) => pick([...TEXTS, undefined]);
