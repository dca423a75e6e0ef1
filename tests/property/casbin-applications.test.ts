import { expect, test } from "vitest";
import { casbinDecider, convertedDecider, requestsOf } from "../support/casbin";
import { casbinModel, imported } from "../support/imports";
import { seeded } from "../support/random";

const SUBJECTS = ["ann", "bo", "root", "admin", "staff", "a@d1"];
const DOMAINS = ["d1", "d2", "e1"];
const TYPES = ["chart", "lab", "__proto__"];
const PATHS = ["/", "/a", "/a/", "/a/1", "/a/1/b", "/a/1?x=/b", "/ab", "/b/2", '/"q"', "/a/\n"];
const ACTIONS = ["GET", "POST", "read", "read_all"];

const OBJECT_PATTERNS = {
  keyMatch: ["*", "/a*", "/a/*", "/a", "/*/b", '/"q"'],
  keyMatch2: ["*", "/*", "/a/*", "/a/:id", "/:x/:id/b", "/a", "/b/2"],
  keyMatch3: ["/*", "/a/{id}", "/{x}/{id}/*", "/ab"],
  keyMatch4: ["/a/{id}", "/{x}/{id}/b", "/a/*"],
  keyMatch5: ["/a/{id}", "/a/*", "/a", "/*/b"],
  globMatch: ["/a/*", "/a/**", "/**/b", "/?/[12]", "/a*", "/a"],
  regexMatch: [".*", "^/a", "/b$", "^/a/\\d+$", "/1", "^/(a|b)/[^/]+$"],
};

/** For each part, the ways in which applications compare it, with the values that their lines then have. */
function formsOf({ pick }, lookupDomain) {
  const lookup = (type, part, group = `p.${part}`) => `${type}(r.${part}, ${group}${lookupDomain})`;
  const [name, patterns] = pick(Object.entries(OBJECT_PATTERNS));
  return {
    sub: [
      [lookup("g", "sub"), SUBJECTS],
      [`${lookup("g", "sub")} == true`, SUBJECTS],
      [`${lookup("g", "sub")} || p.sub == "*"`, [...SUBJECTS, "*"]],
      [`r.sub == p.sub || ${lookup("g", "sub")}`, SUBJECTS],
      [`${lookup("g", "sub")} || ${lookupDomain ? 'g(r.sub, p.sub, "*")' : "g2(r.sub, p.sub)"}`, SUBJECTS],
      [`${lookup("g", "sub")} || keyMatch(r.sub, p.sub)`, [...SUBJECTS, "a*", "*"]],
      ["p.sub == r.sub", SUBJECTS],
      [`${lookup("g", "sub")} && (r.sub == p.sub || p.sub == "admin")`, SUBJECTS],
      ["regexMatch(r.sub, p.sub)", ["(ann)|(bo)", "^root$", "o"]],
    ],
    dom: [
      ["r.dom == p.dom", DOMAINS],
      ["r.dom == p.dom || p.dom == '*'", [...DOMAINS, "*"]],
      ['p.dom == "" || r.dom == p.dom', [...DOMAINS, ""]],
      ["keyMatch(r.dom, p.dom)", [...DOMAINS, "d*", "*"]],
      ["keyMatch2(r.dom, p.dom)", [...DOMAINS, "*"]],
      ["regexMatch(r.dom, p.dom)", ["1", "^d", "d2|e1"]],
      ...(lookupDomain ? [] : [["g2(r.dom, p.dom)", DOMAINS]]),
    ],
    obj: [
      ["r.obj == p.obj", TYPES],
      ['r.obj == p.obj || p.obj == "*"', [...TYPES, "*"]],
      [lookup("g2", "obj"), TYPES],
      [`${name}(r.obj, p.obj)`, patterns],
      [`${name}(r.obj, p.obj)`, patterns],
      [`p.obj == "*" || r.obj == p.obj || ${name}(r.obj, p.obj)`, [...patterns, "*"]],
      [`${lookup("g2", "obj")} || ${name}(r.obj, p.obj)`, patterns],
      [
        "keyMatch(r.obj, p.obj) || keyMatch2(r.obj, p.obj)",
        [...OBJECT_PATTERNS.keyMatch, ...OBJECT_PATTERNS.keyMatch2],
      ],
    ],
    act: [
      ["r.act == p.act", ACTIONS],
      ['r.act == p.act || p.act == "*"', [...ACTIONS, "*"]],
      ["regexMatch(r.act, p.act)", [...ACTIONS, "(GET)|(POST)", "^(read|PUT)$", ".*", "^P", ""]],
      ["p.act == '*' || regexMatch(r.act, p.act)", [...ACTIONS, "GET|read", "*"]],
      ['regexMatch(r.act, "^(" + p.act + ")$")', [...ACTIONS, "GET|read"]],
      ['keyMatch(r.act, p.act) && (r.act == "GET" || r.act == "read")', ["GET", "read", "*", "r*"]],
      ["keyMatch(r.act, p.act)", [...ACTIONS, "*", "read*"]],
      ["globMatch(r.act, p.act)", [...ACTIONS, "*", '"{GET,PUT}"']],
      [lookup("g2", "act"), ACTIONS],
    ],
    extras: [
      'r.sub == "root"',
      "'admin' == r.sub",
      lookup("g", "sub", '"admin"'),
      'r.sub == "bo" && r.act == "GET"',
      `r.act == "read" && ${lookup("g", "sub", "'staff'")}`,
    ],
  };
}

function randomCase(random) {
  const { chance, pick, below, times, shuffle, some } = random;
  const hasDomains = chance(0.5);
  const lookupDomain = hasDomains ? pick([", r.dom", ", r.dom", ", p.dom", ""]) : "";
  const forms = formsOf(random, lookupDomain);
  const order = shuffle(hasDomains ? ["sub", "dom", "obj", "act"] : ["sub", "obj", "act"]);
  const chosen = order.map((part) => pick(forms[part]));
  const byLines = shuffle(chosen.map(([term]) => `(${term})`)).join(pick([" && ", " \\\n  && "]));
  const matcher = shuffle([byLines, ...some(forms.extras, 0.12)]).join(" || ");
  const objectsAreIds = /Match\d?\(r\.obj/.test(matcher);

  const effects = pick([[], [], ["allow", "allow", "", "deny"], ["allow"]]);
  const rule = () => ["p", ...chosen.map(([, values]) => pick(values)), ...(effects.length ? [pick(effects)] : [])];
  const link = (type, names) => [type, pick(names), pick(names), ...(lookupDomain ? [pick([...DOMAINS, "*"])] : [])];
  const groups = [SUBJECTS, DOMAINS, ACTIONS, objectsAreIds ? ["/a", "/ab", "/a/*", "/b/2"] : TYPES];
  const lines = [
    ...times(below(10), rule),
    ...times(below(10), () => link("g", SUBJECTS)),
    ...times(below(10), () => link("g2", pick(groups))),
  ];
  const model = casbinModel({
    fields: order.join(", "),
    more: effects.length ? ", eft" : "",
    roles: ["g", "g2"].map((type) => `${type} = _, _${lookupDomain ? ", _" : ""}`),
    effect: `some(where (p.eft == allow))${effects.length === 1 ? " && !some(where (p.eft == deny))" : ""}`,
    matcher,
  });
  const text = shuffle(lines).map((line) => line.join(", "));
  return { model, lines: text.join("\n"), order, hasDomains, objectsAreIds };
}

test("models with patterns, wildcards and superusers decide as the casbin package does", async () => {
  let allowed = 0;
  for (let seed = 1; seed <= 100; seed++) {
    const random = seeded(seed);
    const { model, lines, order, hasDomains, objectsAreIds } = randomCase(random);
    const context = `seed ${seed}\n${model}\n${lines}\n`;
    const { policy, problems } = await imported("casbin", [model, lines], { rolesAsUsers: seed % 2 === 0 });
    expect(problems, context).toBeUndefined();
    const theirs = await casbinDecider(model, lines, order);
    const ours = convertedDecider(policy, { objectsAreIds });
    const operations = [...policy.objectType.values()].flatMap((type) => type.operations);
    // Only what no line names may be denied where Casbin allows it.
    const fields = new Set(lines.split("\n").flatMap((line) => (line.startsWith("p") ? line.split(", ") : [])));
    const isNamed = ({ sub, obj, act }) =>
      policy.user.has(sub) &&
      (operations.includes(act) || fields.has(act)) &&
      (objectsAreIds || policy.objectType.has(obj) || fields.has(obj));

    const requests = requestsOf({
      sub: SUBJECTS,
      dom: hasDomains ? [...DOMAINS, "d9", "*"] : [undefined],
      obj: objectsAreIds ? PATHS : TYPES,
      act: [...ACTIONS, "PUT"],
    });
    const differing = random.some(requests, 200 / requests.length).filter((request) => {
      const isAllowed = ours(request);
      if (isAllowed) allowed++;
      return isAllowed !== theirs(request) && (isAllowed || isNamed(request));
    });
    expect(differing, context).toEqual([]);
  }
  expect(allowed).toBeGreaterThan(1000);
});
