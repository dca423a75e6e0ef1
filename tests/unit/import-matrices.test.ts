import { describe, expect, test } from "vitest";
import { policyFromData } from "../../lib/policy/document/read";
import { caseFile, imported } from "../support/imports";

/** Each grant as "role type:operation", or the problems. The kind is recognised, unless it is given. */
async function grants(content, options = {}, { kind = undefined, ...into } = {}) {
  const { document, problems } = await imported(kind, content, options, into);
  const ofRole = ([role, { permissions = {} }]) =>
    Object.entries(permissions).flatMap(([type, operations]) =>
      [operations].flat().map((operation) => `${role} ${type}:${operation}`),
    );
  return problems ?? Object.entries(document.staticRoles).flatMap(ofRole).sort();
}

const asksAbout = (...marks) => marks.map((mark) => expect.stringContaining(`not clear what "${mark}" grants`));
const grid = (yes, no) => `role,payroll,wiki\nmanager,${yes},${yes}\nintern,${no},${yes}`;
const ACCESS = ["intern wiki:access", "manager payroll:access", "manager wiki:access"];
const VIEWS = ["intern wiki:view", "manager payroll:view", "manager wiki:view"];

describe("a matrix's marks", () => {
  test.each([
    ["matrix-o-x.csv", ACCESS],
    ["matrix-ticks.csv", ACCESS],
    ["matrix-deny-words.csv", ["intern wiki:read", "manager payroll:read", "manager wiki:read"]],
    ["matrix-category.csv", VIEWS],
    ["matrix-markdown.md", VIEWS],
    [
      "matrix-merged-cells.csv",
      ["intern wiki:view", "manager payroll:edit", "manager payroll:view", "manager wiki:view"],
    ],
    [
      "matrix-footnote.csv",
      [expect.stringMatching(/^row 3, column 2.*"\*" grants.*only with a supervisor.*--mark "\*=no"/)],
    ],
    ["matrix-letters.csv", asksAbout("R/W", "CRUD", "R", "x*")],
    ["matrix-remarks.csv", [expect.stringMatching(/Remarks.*"temporary".*--column Remarks=ignore, but only if/)]],
  ])("in %s", async (file, expected) => {
    expect(await grants(caseFile(file))).toEqual(expected);
    expect(await grants(caseFile(file), {}, { kind: "matrix" })).toEqual(expected);
  });

  test.each([
    ["x", ""],
    ["X", "-"],
    ["○", "×"],
    ["Ｏ", "Ｘ"],
    ["✔️", "X"],
    ["✅ Yes", "❌ No"],
    ["허용", "거부"],
    ["ja", "nein"],
    ["1", "0"],
    ["Allow", "No access"],
  ])("%s grants, and %j does not", async (yes, no) => {
    expect(await grants(grid(yes, no))).toEqual(ACCESS);
  });

  test.each([
    ["●", "○", ["○"]],
    ["Y", "X", ["X"]],
    ["V", "X", ["V", "X"]],
    ["×", "", ["×"]],
    ["1", "2", ["1", "2"]],
    ["✓", "✓ (own)", ["✓ (own)"]],
    ["read", "temporary", ["temporary"]],
    ["read", '"read, own"', ["read, own"]],
  ])("%s beside %j is asked about", async (one, other, unknown) => {
    expect(await grants(grid(one, other), {}, { kind: "matrix" })).toEqual(asksAbout(...unknown));
  });

  test("an answer gives a mark its meaning, and overrules a known one", async () => {
    const marks = { "R/W": "read,write", CRUD: "yes", R: "read", "x*": "no" };
    expect(await grants(caseFile("matrix-letters.csv"), { marks })).toEqual([
      "intern payroll:read",
      "manager payroll:read",
      "manager payroll:write",
      "manager wiki:access",
    ]);
    expect(await grants(grid("O", "X"), { marks: { O: "no", X: "yes" } })).toEqual(["intern payroll:access"]);
  });

  test("a legend or a footnote on a label is never passed over", async () => {
    expect(await grants(`X = no access,,\n${grid("X", "")}`)).toEqual(asksAbout("X"));
    expect(await grants(`${grid("x", "")}\nx = allowed,,`)).toEqual(ACCESS);
    expect(await grants("role,payroll*,wiki\nmanager,x,x\n* own team only,,")).toEqual(asksAbout("x*"));
  });

  test("a star among operations means all of them, and a stored type takes only its own", async () => {
    expect(await grants("role,wiki\nadmin,*\nintern,read/write")).toEqual([
      "admin wiki:*",
      "intern wiki:read",
      "intern wiki:write",
    ]);
    const base = policyFromData({ format: 1, objectTypes: { chart: { operations: ["read", "titrate"] } } });
    expect(await grants('role,chart\nnurse,"Read, titrate"', {}, { base })).toEqual([
      "nurse chart:read",
      "nurse chart:titrate",
    ]);
    expect(await grants("role,chart\nnurse,write", {}, { base })).toEqual(asksAbout("write"));
  });
});

describe("a matrix's layout", () => {
  test.each([
    "No,Category,Permission,Description,manager,intern\n1,Pay,payroll.view,See it,x,\n2,Docs,wiki.view,Read it,x,x",
    "Category,Permission,manager,intern\npayroll,view,x,\nwiki,view,x,x",
    "Module,Permission,manager,intern\nPay,payroll:view,x,\nDocs,wiki:view,x,x",
    "Feature,manager,intern\npayroll,,\nview,x,\nwiki,,\nview,x,x",
    ",manager,intern\npayroll:view,x,\nwiki:view,x,x",
    "Role / Permission,payroll:view,wiki:view\nmanager,x,x\nintern,,x",
    "role,payroll,,wiki,\n,view,edit,view,edit\nmanager,x,,x,\nintern,,,x,",
    "Module,manager,,intern,\n,view,edit,view,edit\npayroll,x,,,\nwiki,x,,x,",
    "role,resource,can_view,can_edit\nmanager,payroll,1,0\n,wiki,1,0\nintern,wiki,1,0",
    "역할,payroll:view,wiki:view\nmanager,O,O\nintern,X,O",
    "# Access\n\n| Role | Purpose |\n|---|---|\n| `intern` | Learns |\n\n| Permission | **manager** | intern |\n|:--|:-:|:-:|\n| `payroll:view` | :white_check_mark: | :x: |\n| `wiki:view` | ✅ | ✅ |\n\nThe end.",
    "## payroll\n| Action | manager | intern |\n|--|--|--|\n| view | x | |\n## wiki\n| Action | manager | intern |\n|--|--|--|\n| view | x | x |",
  ])("is read from %j", async (text) => {
    expect(await grants(text)).toEqual(VIEWS);
  });

  test("two permissions of one name are not made one", async () => {
    expect(await grants("Permission,manager,intern\nview,x,\nview,x,x")).toEqual([
      expect.stringMatching(/"view" is given twice/),
    ]);
    expect(await grants("role,view,view\nintern,,x")).toEqual([expect.stringMatching(/"view" is given twice/)]);
  });

  test("that does not show which side has the roles is asked about", async () => {
    const text = ",north,south\nred,x,\nblue,x,x";
    expect(await grants(text)).toEqual([expect.stringMatching(/--column 1=role or --column 1=type/)]);
    expect(await grants(text, { columns: { 1: "type" } })).toEqual([
      "north blue:access",
      "north red:access",
      "south blue:access",
    ]);
  });
});

describe("a list of grants", () => {
  test("takes its operations from a column of permissions, where a level is judged as a mark", async () => {
    expect(await grants(caseFile("grants-permissions.csv"))).toEqual([
      "intern wiki:read",
      "manager payroll:read",
      "manager payroll:write",
    ]);
    expect(await grants("role,resource,access\nintern,payroll,none\nintern,wiki,read")).toEqual(["intern wiki:read"]);
    expect(await grants("role,resource,access\nintern,wiki,limited")).toEqual(asksAbout("limited"));
  });

  test("is no matrix for having more columns, which are asked about", async () => {
    const bytes = caseFile("grants-long-list.csv");
    expect(await grants(bytes)).toEqual([
      expect.stringMatching(/\(scope\).*--column scope=ignore, but only if/),
      expect.stringMatching(/\(needs_step_up\).*--column needs_step_up=enabled or --column needs_step_up=disabled/),
    ]);
    expect(await grants(bytes, { columns: { scope: "ignore", needs_step_up: "disabled" } })).toEqual([
      "support VIEW_CASE:access",
    ]);
  });

  test("is no matrix for having ids of 1", async () => {
    const text = "id,role_id,permission_id\n1,1,1\n2,2,1\n3,2,26";
    expect(await grants(text)).toEqual(["1 1:access", "2 1:access", "2 26:access"]);
    expect(await grants("role,resource\nclerk,till", {}, { kind: "matrix" })).toEqual([
      expect.stringMatching(/^No column has marks/),
    ]);
  });

  test("grants nothing by a row that denies, and refuses one that denies what another grants", async () => {
    const header = "role,type,operation,effect,description";
    expect(await grants(`${header}\nclerk,chart,read,allow,a\nclerk,chart,write,deny,b`)).toEqual(["clerk chart:read"]);
    expect(await grants(`${header}\nclerk,chart,*,allow,a\nclerk,chart,write,deny,b`)).toEqual([
      expect.stringMatching(/^row 3.*denies "clerk"/),
    ]);
    expect(await grants("role,type,operation,verdict\nclerk,chart,read,deny")).toEqual([
      expect.stringMatching(/--column verdict=status\.$/),
    ]);
    expect(await grants("user,permission,granted\nann,mail,Y\nann,pay,N")).toEqual(["direct:ann mail:access"]);
  });
});

describe("a list of assignments", () => {
  async function members(content, options = {}) {
    const { document, problems } = await imported(undefined, content, options);
    return problems ?? Object.values(document.staticRoles).flatMap(({ members = [] }) => members);
  }
  const FROM = "2026-01-01T00:00:00Z";

  test.each([
    ["assignments-valid-to.csv", "ada", "bo"],
    ["assignments-sap.csv", "AQUILL", "BRENNER"],
  ])("in %s includes its last day", async (file, ada, bo) => {
    expect(await members(caseFile(file))).toEqual([
      { user: ada, from: FROM },
      { user: bo, from: FROM, until: "2026-07-01T00:00:00Z" },
    ]);
  });

  test.each([
    ["End Date", "2026-03-29", "2026-03-29T22:00:00Z"],
    ["End Date", "2026-03-29 12:00", "2026-03-29T10:00:00Z"],
    ["until", "2026-03-29", "2026-03-28T23:00:00Z"],
    ["Expires", "2026-03-29", "2026-03-28T23:00:00Z"],
  ])("ends by %s %s", async (header, date, until) => {
    expect(await members(`user,role,${header}\nbo,payer,${date}`, { timezone: "Europe/Berlin" })).toEqual([
      { user: "bo", until },
    ]);
  });

  test("is never told to ignore dates that it does not understand", async () => {
    const { problems } = await imported("assignments", "user,role,Frist\nbo,payer,30.06.2026");
    expect(problems).toEqual([expect.stringMatching(/--column Frist=through/)]);
    expect(problems[0]).not.toContain("ignore");
  });

  test("from SAP leaves out excluded rows, and asks about several clients", async () => {
    const header = "MANDT,AGR_NAME,UNAME,FROM_DAT,TO_DAT,EXCLUDE,CHANGE_DAT,ORG_FLAG";
    const rows = ["100,Z_A,ADA,20260101,99991231,,20250101,X", "100,Z_A,BO,20260101,99991231,X,20250101,"];
    expect(await members([header, ...rows].join("\n"))).toEqual([{ user: "ADA", from: FROM }]);
    expect(await members([header, ...rows, rows[0].replace("100", "200")].join("\n"))).toEqual([
      expect.stringMatching(/\(MANDT\)/),
    ]);
  });
});

describe("what limits or withdraws a grant", () => {
  const markdown = (mark) => `| Permission | Admin | Clerk |\n|--|--|--|\n| pay:view | ✅ | ${mark} |\n`;

  test.each([
    "| Symbol | Meaning |\n|--|--|\n| ✅ | Full access |\n| ☑️ | Conditional access (see notes) |\n",
    "- ✅ full access\n- ☑️ own records\n",
    "* ✅ - allowed\n* ☑️ - with a supervisor\n",
    "✅ = has access; ☑️ = during a shift\n",
  ])("a legend is heeded: %j", async (legend) => {
    expect(await grants(`${legend}\n${markdown("☑️")}`)).toEqual(asksAbout("☑️"));
    expect(await grants(`${legend}\n${markdown("❌")}`)).toEqual(["Admin pay:view"]);
  });

  test("a table or a row in a comment grants nothing", async () => {
    const rows = "<!-- | pay:edit | ✅ | ✅ | -->\n| wiki:view | ✅ | ❌ |\n";
    const old = `\n<!-- old\n\n${markdown("✅").replace("view", "delete")}\n-->`;
    expect(await grants(markdown("❌") + rows + old)).toEqual(["Admin pay:view", "Admin wiki:view"]);
  });

  test.each([
    ["Role,Resource,Read,Write,Active\nclerk,pay,Y,Y,N", /column 5.*may turn rows off/],
    ["Permission,Admin,Clerk,Enabled\npay:view,Y,Y,N", /column 4.*may turn rows off/],
    ["Permission,Admin,Clerk\npay:view,Y,N\nRevoked in 2025,,\npay:edit,Y,Y", /^row 3.*would count/],
    [`${markdown("❌")}\n## Explicitly denied\n\n${markdown("✅").replace("view", "edit")}`, /would count/],
    [markdown("✅").replace("pay:view", "~~pay:view~~"), /struck through/],
  ])("%j is refused", async (content, problem) => {
    expect(await grants(content, {}, { kind: "matrix" })).toEqual([expect.stringMatching(problem)]);
  });

  test("a column that only looks like a status can be called marks", async () => {
    const options = { columns: { Active: "marks" } };
    expect(await grants("Permission,Active,Guest\npay:view,Y,N", options)).toEqual(["Active pay:view"]);
  });

  test("a list of answered marks needs no answer of its own", async () => {
    const options = { marks: { R: "read", D: "delete" } };
    expect(await grants('Role,pay,wiki\nclerk,"R, D",R', options, { kind: "matrix" })).toEqual([
      "clerk pay:delete",
      "clerk pay:read",
      "clerk wiki:read",
    ]);
  });
});

test("a role that is called User does not make a matrix a list of pairs", async () => {
  expect(await grants("Feature,Admin,User\nwiki,○,○\npay,○,×\nlogs,○,×")).toContain("User wiki:access");
});
