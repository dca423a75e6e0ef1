// What people who know CEL, or another language, try in a rule, and what to write instead.

const FOR_OPTIONALS = "Ask with has(), as in has(user.grade) ? user.grade : 0.";
const FOR_MEMBERSHIP = 'To look for an item in a list, write "a" in list.';

const each = (names: string[], advice: string) => names.map((name) => [name, advice] as const);

const ADVICE = new Map<string, string>([
  ...each(["orValue", "or", "optMap", "optFlatMap"], `Rules have no optional values. ${FOR_OPTIONALS}`),
  ...each(["hasValue", "value"], "Rules have no optional values. Write has(user.grade), and then read user.grade."),
  ["cel.bind", "Write the expression out wherever it is needed, or name it with [value].all(name, condition)."],
  ...each(["math.greatest", "max"], "Write a > b ? a : b."),
  ...each(["math.least", "min"], "Write a < b ? a : b."),
  ["math.abs", "Write a < 0 ? -a : a."],
  ["math.sign", "Compare the number with 0."],
  ...each(["math.floor", "math.ceil", "math.round", "math.trunc"], "int(a) drops the fraction of a number."),
  ["sets.equivalent", "Write sets.contains(a, b) && sets.contains(b, a)."],
  ["intersects", "Write sets.intersects(a, b)."],
  ["containsAll", "Write sets.contains(list, wanted)."],
  ["includes", `${FOR_MEMBERSHIP} For text, write text.contains("a").`],
  ["charAt", "Write text.substring(i, i + 1)."],
  ["lastIndexOf", 'Use indexOf or endsWith. The last part of a text is text.split("/")[size(text.split("/")) - 1].'],
  ...each(["format", "strings.quote"], 'Build text with + and string(), as in "level " + string(user.grade).'),
  ...each(["toLowerCase", "toLower", "lower"], "Write text.lowerAscii()."),
  ...each(["toUpperCase", "toUpper", "upper"], "Write text.upperAscii()."),
  ["replaceAll", "Write text.replace(old, new), which replaces every occurrence."],
  ...each(["find", "findAll"], "Test text with text.matches(pattern), and a list with list.exists(item, condition)."),
  ["first", "Write list[0]."],
  ["last", "Write list[size(list) - 1]."],
  ["slice", "Use text.substring(start, end) for text, and list[i] or list.filter(item, condition) for a list."],
  ["flatten", "Join lists with +, or nest one exists or all inside another."],
  ...each(
    ["distinct", "sort", "sortBy"],
    "sets.contains and sets.intersects compare lists whatever their order and repeats.",
  ),
  ["reverse", "Test the end of a text with endsWith, and of a list with list[size(list) - 1]."],
  ["existsOne", "Write list.exists_one(item, condition)."],
  ...each(["transformList", "transformMap", "transformMapEntry"], "Write list.map(item, expression)."),
  ...each(
    ["ip", "cidr", "isIP", "containsIP"],
    'Declare the attribute as an ip, and write inCidr(context.ip, "10.0.0.0/8").',
  ),
  ...each(["dyn", "type"], "Every attribute has a declared type. Convert with int(), double() or string()."),
  ["uint", "Use int()."],
  ["bytes", "Compare the text itself."],
  ["bool", 'Compare the text, as in text == "true".'],
]);

/** The prefixes of CEL's extension functions, each with advice for any function that has none of its own. */
const NAMESPACES = new Map([
  ["sets", "Use sets.intersects(a, b) or sets.contains(list, wanted)."],
  ["optional", `Rules have no optional values. ${FOR_OPTIONALS}`],
  ["math", "Use arithmetic, comparisons and a ? b : c."],
  ["cel", "Write the expression out wherever it is needed."],
  ["strings", 'Call text functions on the text, as in text.split(",").'],
  ["lists", "Write the list out, as in [0, 1, 2]."],
  ["regex", "Use text.matches(pattern), or take text apart with split, substring and replace."],
  ["base64", "Have the application send the decoded text as an attribute."],
]);

export const isNamespace = (name: string) => NAMESPACES.has(name);

/** Undefined for a name that has neither advice of its own nor a known prefix. */
export function explainUnsupportedFunction(name: string): string | undefined {
  const [namespace = "", member] = name.split(".");
  const advice = ADVICE.get(name) ?? (member === undefined ? undefined : NAMESPACES.get(namespace));
  return advice && `${name} is not supported. ${advice}`;
}

/** For a function of text that was called on a list. */
export const adviceForList = (name: string) => (name === "contains" || name === "indexOf" ? FOR_MEMBERSHIP : undefined);

/** Given the text on either side of a syntax error. */
export function explainOptionalSyntax(before: string, rest: string): string | undefined {
  const mark = before.trimEnd().slice(-1) + rest.charAt(0);
  if (mark === ".?" || mark === "?." || mark === "??") return `"${mark}" is not supported. ${FOR_OPTIONALS}`;
  if (mark === "[?")
    return '"[?" is not supported. Ask first, with has(user.grade), size(list) > 0 or "key" in map, and then use [ ].';
  if (mark === ",?" || mark === "{?")
    return "Optional items are not supported. Choose between two lists, as in has(user.ward) ? [user.ward] : [].";
  return undefined;
}
