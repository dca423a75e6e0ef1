import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { policyFromData } from "../../lib/policy/document/read";
import { caseFile, imported } from "../support/imports";

const AT = { at: "2026-06-15T12:00:00Z" };

/** Each user as "id", or as "id disabled". */
async function people(content, options = {}, into = {}) {
  const { document, problems } = await imported("users", content, { ...AT, ...options }, into);
  return problems ?? document.users.map(({ id, disabled }) => (disabled ? `${id} disabled` : id));
}

describe("the usual exports", () => {
  test.each([
    ["users-csvde.csv", /Active Directory export, from csvde/, "aquill", "brenner"],
    ["users-ad-powershell.csv", /Active Directory export, from PowerShell/, "1001", "1002"],
    ["users-entra-create.csv", /Entra ID's template/, "ada@example.org", "bo@example.org"],
    [
      "users-entra-download.csv",
      /Entra ID export/,
      "11111111-aaaa-4aaa-8aaa-111111111111",
      "22222222-bbbb-4bbb-8bbb-222222222222",
    ],
    ["users-google.csv", /Google Workspace/, "1001", "1002"],
    ["users-google-no-employee-id.csv", /Google Workspace/, "ada@example.org", "bo@example.org"],
    ["users-german.csv", /"Aktiv" is taken as the status/, "1001", "1002"],
  ])("%s gives Ada, and Bo disabled, and no password", async (file, note, ada, bo) => {
    const { kind, document, notes } = await imported(undefined, caseFile(file));
    expect(kind).toBe("users");
    expect(document.users.map(({ id, name, disabled }) => [id, name, disabled])).toEqual([
      [ada, "Ada Quill", undefined],
      [bo, "Bo Renner", true],
    ]);
    expect(notes).toContainEqual(expect.stringMatching(note));
    expect(JSON.stringify(document)).not.toMatch(/made-up-word|password/i);
  });

  test.each([
    [
      "Okta",
      "login,firstName,lastName,email,status\nada,Ada,Quill,a@example.org,PASSWORD_EXPIRED\nbo,Bo,Renner,b@example.org,DEPROVISIONED",
    ],
    [
      "Okta",
      "user.login,user.firstName,user.lastName,user.email,user.status\nada,Ada,Quill,a@example.org,ACTIVE\nbo,Bo,Renner,b@example.org,STAGED",
    ],
    [
      "Workday",
      "Workers\nEmployee ID,Legal Name,Active Status,Supervisory Organization\nada,Ada Quill,Yes,Sales\nbo,Bo Renner,,Sales",
    ],
    [
      "BambooHR",
      "Employee #,First Name,Last Name,Status,Employment Status\nada,Ada,Quill,Active,Full-Time\nbo,Bo,Renner,Active,Terminated",
    ],
  ])("one from %s is recognised (%#)", async (vendor, text) => {
    const { document, notes } = await imported(undefined, text);
    expect(await people(text)).toEqual(["ada", "bo disabled"]);
    expect(document.users[0].name).toBe("Ada Quill");
    expect(notes[0]).toContain(vendor);
  });

  test("csvde's groups and computers are nobody, its hex is text, and an expired account is disabled", async () => {
    const text = [
      "DN,objectClass,name,sAMAccountName,userAccountControl,accountExpires",
      "CN=a,user,X'5a6fc3a9',zoe,66048,0",
      "CN=b,user,Bo,bo,512,133500000000000000",
      "CN=c,group,Finance,finance,,",
      "CN=d,top;person;user;computer,PC,pc$,4096,0",
    ].join("\n");
    const { document, leftOut } = await imported("users", text, AT);
    expect(document.users.map(({ name, disabled }) => [name, disabled])).toEqual([
      ["Bo", true],
      ["Zoé", undefined],
    ]);
    expect(leftOut).toEqual(["Rows 4 and 5: not a user, by its objectClass."]);
  });

  test("next month's export lands on the stored users, whichever ids are filled in", async () => {
    const header = "Email Address [Required],Employee ID,Status [READ ONLY]";
    const first = await imported("users", `${header}\na@example.org,1,Active\nb@example.org,,Active`);
    expect([...first.policy.user.keys()]).toEqual(["a@example.org", "b@example.org"]);
    const next = `${header}\na@example.org,1,Active\nb@example.org,2,Suspended`;
    expect(await people(next, {}, { base: first.policy })).toEqual(["a@example.org", "b@example.org disabled"]);
  });
});

describe("the header", () => {
  test("is not a row that holds the word user", async () => {
    expect(await people(caseFile("users-role-named-user.csv"))).toEqual([
      "ada@example.org",
      "bo@example.org",
      "cy@example.org",
    ]);
    for (const text of ["who,level\nada,admin\nbo,user\ncy,viewer", "ada@example.org,user\nbo@example.org,admin"])
      expect((await people(text))[0]).toMatch(/^No column gives the id/);
    expect(await people("Exported by,HR\nid,ward\nada,A")).toEqual(["ada"]);
  });

  test.each([
    ["cp949", "사번,성명,부서,재직여부\n1,김하나,영업,O\n2,이두리,영업,X", "김하나", "영업"],
    ["shift_jis", "社員番号,氏名,部署,在籍状況\n1,山田花子,営業部,在籍\n2,海野太郎,営業部,退職", "山田花子", "営業部"],
    ["gbk", "工号,姓名,部门,状态\n1,张三,财务部,在职\n2,李四,财务部,离职", "张三", "财务部"],
  ])("is known in %s", async (encoding, text, name, department) => {
    const { document } = await imported(undefined, iconv.encode(text, encoding));
    expect(document.users).toMatchObject([
      { id: "1", name, attributes: { department } },
      { id: "2", disabled: true },
    ]);
    expect(document.users[0].disabled).toBeUndefined();
  });

  test("Shift JIS is not taken for Korean, nor an apostrophe for Shift JIS", async () => {
    expect((await imported("users", caseFile("users-shift-jis.csv"))).document.users[0].name).toBe("山川花子");
    const western = iconv.encode("id,name\n1,Ann O’Neil\n2,Šárka “Sam” Žák", "windows-1252");
    expect((await imported("users", western)).document.users[0].name).toBe("Ann O’Neil");
  });
});

describe("the status", () => {
  test.each([
    ["Enabled", "TRUE", "FALSE"],
    ["isActive", "1", "0"],
    ["Account Locked", "no", "yes"],
    ["disabled", "", "x"],
    ["Status", "Full-time", "Terminated"],
    ["HR code", "Active", "Resigned"],
  ])("under %s is read with its polarity", async (header, ada, bo) => {
    const text = `id,${header}\nada,${ada}\nbo,${bo}`;
    expect(await people(text)).toEqual(["ada", "bo disabled"]);
    expect(await people(text, { columns: { [header]: "disabled" } })).toEqual(["ada", "bo disabled"]);
  });

  test.each([
    ["Status", "Active", "Garden leave", "Garden leave"],
    ["Status", "Active", "", "(empty)"],
    ["Enabled", "True", "", "(empty)"],
    ["Status", "Active", "0", "0"],
  ])("is asked about where %s has %j and %j", async (header, ada, bo, key) => {
    const text = `id,${header}\nada,${ada}\nbo,${bo}`;
    expect(await people(text)).toEqual([expect.stringMatching(/^row 3, column 2.*--status "?.*=disabled/)]);
    expect(await people(text, { statuses: { [key]: "disabled" } })).toEqual(["ada", "bo disabled"]);
    expect(await people(text, { statuses: { [key]: "enabled" } })).toEqual(["ada", "bo"]);
  });

  test("may be any column, and an answer for one column does not turn another round", async () => {
    const options = { columns: { Code: "status" }, statuses: { A: "enabled", T: "disabled" } };
    expect(await people("id,Code\nada,A\nbo,T", options)).toEqual(["ada", "bo disabled"]);
    const two = "id,Status,Locked\nada,Yes,No\nbo,Yes,Yes";
    expect(await people(two, { statuses: { Yes: "enabled" } })).toEqual(["ada", "bo disabled"]);
  });

  test("stays an attribute for the rules that read it, and a contract's kind or a US state is no status", async () => {
    const base = policyFromData({
      format: 1,
      attributes: { user: { status: "string" } },
      users: [{ id: "bo", attributes: { status: "active" } }],
    });
    const { document } = await imported("users", "id,Status\nbo,inactive", {}, { base });
    expect(document.users).toEqual([{ id: "bo", disabled: true, attributes: { status: "inactive" } }]);
    expect((await imported("users", "id,Status,State\nada,Probationary,AK")).notes).toEqual([]);
  });

  test("a leaving date disables once its day is over, unless the person was hired again", async () => {
    const rows = [
      "ada,2020-01-01,",
      "bo,2020-01-01,2026-06-14",
      "cy,2020-01-01,2026-06-15",
      "di,2026-02-01,2025-01-01",
    ];
    expect(await people(["id,Hire Date,Termination Date", ...rows].join("\n"))).toEqual([
      "ada",
      "bo disabled",
      "cy",
      "di",
    ]);
  });
});

describe("secrets", () => {
  test.each(["Password", "initial_pwd", "API key", "accessToken", "Kennwort", "비밀번호", "PIN"])(
    "under %s are left out, and named",
    async (header) => {
      const { document, leftOut } = await imported(
        "users",
        `id,${header}\nada,${header === "Password" ? "2011-04-23" : "made-up-word"}`,
      );
      expect(document.users).toEqual([{ id: "ada" }]);
      expect(leftOut).toEqual([expect.stringContaining(`secrets: "${header}"`)]);
    },
  );

  test("a hash is known by its form, and what only tells about a password stays", async () => {
    const text =
      "id,data,Secretary,PasswordLastSet,Change Password at Next Sign-In\nada,$2b$10$abc,bo,2026-01-02,false";
    const { document } = await imported("users", text);
    expect(Object.keys(document.users[0].attributes).sort()).toEqual([
      "change_password_at_next_sign_in",
      "passwordLastSet",
      "secretary",
    ]);
  });
});

test.each([
  ...["Date Left", "Resignation Date", "Offboarded On", "Left", "deleted_at", "DOL"].map((header) => [
    header,
    "2025-01-31",
    "",
  ]),
  ["Is Resigned", "Y", "N"],
  ["Former Employee", "Y", "N"],
])("a leaver is known by the column %s", async (header, ann, bob) => {
  expect(await people(`id,name,${header}\nann,Ann,${ann}\nbob,Bob,${bob}`)).toEqual(["ann disabled", "bob"]);
});

test("people under a heading of leavers are not taken for staff", async () => {
  expect(await people("id,name\nann,Ann\nLeavers,\ncy,Cy")).toEqual([expect.stringMatching(/^row 3.*would count/)]);
});
