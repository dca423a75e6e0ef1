import { expect, test } from "vitest";
import { allowedByCasbin, allowedIn, casbinModel, imported } from "../support/imports";
import { seeded } from "../support/random";

const SUBJECTS = ["ann", "bo", "007", "a@d1", "a", "constructor", "간호사", "role:x"];
const OBJECTS = ["chart", "lab", "all data", "__proto__"];
const ACTIONS = ["read", "write", "edit"];
const DOMAINS = ["d1", "d2", "d1@d1"];

function randomCase({ chance, pick, below, times, shuffle }) {
  const hasDomains = chance(0.5);
  const hasEffects = chance(0.2);
  const [roles, lines, terms] = [[], [], hasDomains ? ["r.dom == p.dom"] : []];
  for (const [part, names, odds] of [
    ["sub", SUBJECTS, 0.9],
    ["obj", OBJECTS, 0.4],
    ["act", ACTIONS, 0.2],
  ]) {
    if (!chance(odds)) {
      terms.push(pick([`r.${part} == p.${part}`, `(p.${part} == r.${part})`]));
      continue;
    }
    const [type, isScoped] = [`g${roles.length ? roles.length + 1 : ""}`, hasDomains && chance(0.7)];
    roles.push(`${type} = _, _${isScoped ? ", _" : ""}`);
    terms.push(`${type}(r.${part}, p.${part}${isScoped ? ", r.dom" : ""})`);
    const link = (from, to, domain = pick(DOMAINS)) => [type, from, to, ...(isScoped ? [domain] : [])];
    lines.push(...times(below(names.length * 2), () => link(pick(names), pick(names))));
    // A chain about as long as Casbin will follow.
    const chain = chance(0.3) ? [pick(names), ...times(8 + below(4), (step) => `${part}-${step}`), pick(names)] : [];
    lines.push(...chain.slice(1).map((name, step) => link(chain[step], name, "d1")));
  }
  const rule = () => [
    ...["p", pick(SUBJECTS), ...(hasDomains ? [pick(DOMAINS)] : []), pick(OBJECTS), pick(ACTIONS)],
    ...(hasEffects ? [pick(["allow", "allow", "deny"])] : []),
  ];
  lines.push(...times(1 + below(10), rule));
  const fields = hasDomains ? "sub, dom, obj, act" : "sub, obj, act";
  return {
    model: casbinModel({ fields, roles, more: hasEffects ? ", eft" : "", matcher: shuffle(terms).join(" && ") }),
    policy: shuffle(lines)
      .map((line) => line.join(", "))
      .join("\n"),
    domains: hasDomains ? DOMAINS : [undefined],
  };
}

test("a converted policy decides as the casbin package does", async () => {
  let allowed = 0;
  for (let seed = 1; seed <= 150; seed++) {
    const { model, policy: lines, domains } = randomCase(seeded(seed));
    const rolesAsUsers = seed % 2 === 0;
    const { policy, problems } = await imported("casbin", [model, lines], { rolesAsUsers });
    expect(problems, `seed ${seed}`).toBeUndefined();
    const users = rolesAsUsers ? SUBJECTS : SUBJECTS.filter((name) => policy.user.has(name));
    const isAsked = (triple) => !/(sub|obj|act)-\d/.test(triple);
    for (const domain of domains) {
      const expected = await allowedByCasbin(model, lines, { users, objects: OBJECTS, actions: ACTIONS, domain });
      expect(allowedIn(policy, { domain }).filter(isAsked), `seed ${seed}`).toEqual(expected);
      allowed += expected.length;
    }
    if (domains[0]) expect(allowedIn(policy), `seed ${seed}, with no domain`).toEqual([]);
  }
  expect(allowed).toBeGreaterThan(750);
});
