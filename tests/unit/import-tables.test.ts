import { deflateRawSync } from "node:zlib";
import { strToU8, unzipSync, zipSync } from "fflate";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { readPairs } from "../../lib/formats/pairs";
import { policyFromData } from "../../lib/policy/document/read";
import { allowedIn, imported } from "../support/imports";

const CLEAN = `id,name,ward,grade,fte,onCall,hired,badge
007,René Šimek,"A, east",3,0.5,true,2026-03-04,12345678901234567890
u2,Ann O’Neil,B,1250,1,false,2025-11-23,12345678901234567891
`;
const EUROPEAN = `Staff list, March;;\r\n\r\n ID ;Name;WARD;Grade;FTE;OnCall;Hired;Badge;\r
="007"; René Šimek ;A, east;3;0,5;Yes;04.03.2026;12345678901234567890;\r\n;;;;\r
u2;Ann O’Neil;B;1250;1;NO;23.11.2025;12345678901234567891;\r\nTotal;2\r\n`;

const users = (content, options = {}, into = {}) => imported("users", content, options, into);
const valuesOf = ({ document }, name) => document.users.map(({ attributes }) => attributes?.[name]);
const workbook = (...sheets) => writeXlsxFile(sheets).toBuffer();

describe("a staff list", () => {
  test("has its types proposed, and its ids and codes kept as text", async () => {
    const { document } = await users(CLEAN);
    expect(document.attributes.user).toEqual({
      ward: "string",
      grade: "integer",
      fte: "number",
      onCall: "boolean",
      hired: "timestamp",
      badge: "string",
    });
    expect(document.users[0]).toEqual({
      id: "007",
      name: "René Šimek",
      attributes: {
        ward: "A, east",
        grade: 3,
        fte: 0.5,
        onCall: true,
        hired: "2026-03-04T00:00:00Z",
        badge: "12345678901234567890",
      },
    });
  });

  test.each([
    ["a byte-order mark", `\ufeff${CLEAN}`],
    ["old Mac line ends", CLEAN.replaceAll("\n", "\r")],
    ["decomposed accents", CLEAN.normalize("NFD")],
    ["a sep= line", `sep=,\n${CLEAN}`],
    ["American dates", CLEAN.replace("2026-03-04", "3/4/2026 12:00 AM").replace("2025-11-23", "11/23/2025")],
    ["months by name", CLEAN.replace("2026-03-04", "04-Mar-26").replace("2025-11-23", '"November 23, 2025"')],
    ["a title, semicolons and decimal commas", EUROPEAN],
    ["Windows-1252", iconv.encode(EUROPEAN, "windows-1252")],
    ["UTF-16 and tabs", iconv.encode(EUROPEAN.replaceAll(";", "\t"), "utf16")],
  ])("with %s gives the same policy", async (_, content) => {
    const { problems, kind, document } = await imported(undefined, content);
    expect({ problems, kind, document }).toEqual({ kind: "users", document: (await users(CLEAN)).document });
  });

  test("says so where a column of numbers may be Excel's dates, whatever its header", async () => {
    const { notes } = await users("id,opened,salary\na,46104,46000\nb,45322,61000\n");
    expect(notes).toEqual([expect.stringMatching(/"opened" is read as numbers\. If 46104 is one of Excel's dates/)]);
  });

  test("in CP949 is read, and a header in Korean needs a name only once", async () => {
    const bytes = iconv.encode("사번,이름,병동\n1,김똠,간호\n", "cp949");
    expect((await users(bytes)).problems).toEqual([expect.stringMatching(/^row 1, column 3.*--column "병동=NAME"/)]);
    const { document, policy } = await users(bytes, { columns: { 병동: "ward" } });
    expect(document.users).toEqual([{ id: "1", name: "김똠", attributes: { ward: "간호" } }]);
    expect((await users(bytes, {}, { base: policy })).document).toEqual(document);
  });

  test.each([
    [
      "id,x\na,03/04/2026",
      /row 2, column 2.*3 April 2026 or 4 March 2026.*--dates day-first/,
      { dates: "day-first" },
      "2026-04-03T00:00:00Z",
    ],
    ["id;x\na;1,234", /row 2, column 2.*1234 or 1.234.*--decimal comma/, { decimal: "comma" }, 1.234],
    ["id,x\na,old\na,new", /row 3, column 1.*rows 2 and 3.*--duplicates last/, { duplicates: "last" }, "new"],
    [
      iconv.encode("id,x\na,Zażółć gęślą", "windows-1250"),
      /line 2.*--encoding/,
      { encoding: "windows-1250" },
      "Zażółć gęślą",
    ],
    [
      iconv.encode("id,x\na,财务部的会计和出纳", "gbk"),
      /line 2.*--encoding/,
      { encoding: "gbk" },
      "财务部的会计和出纳",
    ],
  ])("that is ambiguous (%#) is refused until an option settles it", async (content, message, options, value) => {
    expect((await users(content)).problems).toEqual([expect.stringMatching(message)]);
    expect(valuesOf(await users(content, options), "x")).toEqual([value]);
  });

  test("has all its faults reported at once, by row and column", async () => {
    const { problems } = await users("Title\nid,n\n,1\nb,x\n1.23457E+15,2\nd,#N/A\ne,1,2\nfooter", {
      types: { n: "integer" },
    });
    expect(problems.map((problem) => /^row (\d), column (\d)/.exec(problem).slice(1).join()).sort()).toEqual([
      "3,1",
      "4,2",
      "5,1",
      "6,2",
      "7,3",
      "8,2",
    ]);
    expect((await users('id,n\na,1\nb,"open\nc,2')).problems).toEqual([expect.stringMatching(/^row 3, column 2/)]);
  });

  test("says why a column of numbers stays text, and takes corrected types", async () => {
    expect((await users("id,n\na,1\nb,2\nc,soon")).notes).toEqual([expect.stringMatching(/row 4 has "soon"/)]);
    const options = { types: { day: "timestamp", tags: "list" }, timezone: "Asia/Seoul" };
    const { document } = await users("id,day,tags\na,46085,x; y", options);
    expect(document.users[0].attributes).toEqual({ day: "2026-03-03T15:00:00Z", tags: ["x", "y"] });
  });
});

test("Chinese that decodes to odd Korean is asked about", async () => {
  const { problems } = await users(iconv.encode("id,x\na,患礼老程", "gbk"));
  expect(problems).toEqual([expect.stringContaining("--encoding gbk")]);
});

describe("a workbook", () => {
  const date = (text) => ({ value: new Date(text), type: Date, format: "dd/mm/yyyy" });
  const STAFF = [
    ["Staff list"],
    CLEAN.split("\n")[0].split(","),
    [{ value: 7, format: "000" }, "René Šimek", "A, east", 3, 0.5, true, date("2026-03-04"), "12345678901234567890"],
    ["u2", "Ann O’Neil", "B", 1250, 1, false, date("2025-11-23"), "12345678901234567891"],
  ];
  async function withSheetXml(edit) {
    const files = unzipSync(
      await workbook({
        data: [
          ["id", "n"],
          ["a", 1],
        ],
      }),
    );
    const name = "xl/worksheets/sheet1.xml";
    return zipSync({ ...files, [name]: strToU8(edit(Buffer.from(files[name]).toString())) }, { level: 1 });
  }

  test("gives the same policy as the CSV file", async () => {
    const bytes = await workbook({ sheet: "Notes", data: [["Fictional"]] }, { sheet: "Staff", data: STAFF });
    expect((await users(bytes)).document).toEqual((await users(CLEAN)).document);
  });

  test("gives a merged cell to each of its rows, on whichever sheet", async () => {
    const data = [
      ["id", "Termination Date"],
      ["a", { value: "2020-01-31", rowSpan: 2 }],
      ["b", null],
      ["c", null],
    ];
    const { document } = await users(
      await workbook({ sheet: "Notes", data: [["Fictional"]] }, { sheet: "Staff", data }),
    );
    expect(document.users.map(({ disabled }) => disabled)).toEqual([true, true, undefined]);
  });

  test("has its struck-through cells refused, and its hidden rows told of", async () => {
    const struck = await workbook({
      data: [
        ["id", "n"],
        [{ value: "a", textDecoration: { strikethrough: true } }, 1],
      ],
    });
    expect((await users(struck)).problems).toEqual([expect.stringMatching(/^row 2, column 1.*struck through/)]);
    const hidden = await withSheetXml((xml) => xml.replace('<row r="2"', '<row r="2" hidden="1"'));
    expect((await users(hidden)).notes).toContain("Hidden rows count like the others: 2.");
  });

  test("with two lists asks which", async () => {
    const bytes = await workbook(
      { sheet: "Old", data: STAFF },
      {
        sheet: "New",
        data: [
          ["id", "n"],
          ["a", 1.234],
        ],
      },
    );
    expect((await users(bytes)).problems).toEqual([expect.stringMatching(/--sheet Old or --sheet New/)]);
    expect(valuesOf(await users(bytes, { sheet: "New" }), "n")).toEqual([1.234]);
  });

  test("has its error cells and rounded ids refused", async () => {
    const withError = await withSheetXml((xml) => xml.replace(/<c r="B2".*?<\/c>/, '<c r="B2" t="e"><v>#N/A</v></c>'));
    expect((await users(withError)).problems).toEqual([expect.stringMatching(/^row 2, column 2.*#N\/A/)]);
    expect((await users(await workbook({ data: [["id"], [2 ** 60]] }))).problems).toEqual([
      expect.stringMatching(/rounded/),
    ]);
  });

  test("that is too large or damaged is refused", async () => {
    const farCell = '<row r="900000"><c r="XFD900000"><v>1</v></c></row></sheetData>';
    expect((await users(await withSheetXml((xml) => xml.replace("</sheetData>", farCell)))).refusal).toBe("too_large");
    // Stored as it is, and then marked as deflated, so that the archive understates its size.
    const bomb = Buffer.from(zipSync({ "a.xml": deflateRawSync(Buffer.alloc(101 << 20), { level: 1 }) }, { level: 0 }));
    bomb.writeUInt16LE(8, bomb.lastIndexOf("PK\x01\x02") + 10);
    expect((await users(bomb)).refusal).toBe("too_large");
    expect((await users(`id\n${"a\n".repeat(1_000_001)}`)).refusal).toBe("too_large");
    expect((await users((await workbook({ data: STAFF })).subarray(0, 900))).refusal).toBe("unreadable");
  });
});

describe("into a policy", () => {
  const base = policyFromData({
    format: 1,
    attributes: { user: { jobTitle: { type: "string", values: ["nurse", "clerk"] }, floor: "integer" } },
    objectTypes: { chart: { operations: ["read", "write"] } },
    users: [{ id: "ann", attributes: { jobTitle: "nurse", floor: 2 } }, { id: "bo" }, { id: "cy" }],
    objects: [{ type: "chart", id: "1" }],
    staticRoles: {
      nurse: { rule: 'user.jobTitle == "nurse"', permissions: { chart: ["read"] } },
      writer: { members: [{ user: "bo", until: "2030-01-01T00:00:00Z" }, "cy"], permissions: { chart: ["write"] } },
    },
  });
  const LIST = "id,Job Title\nann,\nbo,nurse";

  test("roles follow the list, an empty cell clears a value, and a second import changes nothing", async () => {
    const { policy, document } = await users(LIST, {}, { base });
    expect(allowedIn(policy)).toEqual(["bo read chart", "bo write chart", "cy write chart"]);
    expect(policy.user.get("ann").attributes).toEqual({ floor: 2 });
    expect((await users(LIST, {}, { base: policy })).document).toEqual(document);
    expect((await users("id,jobtitle\nbo,chef", {}, { base })).problems).toEqual([
      expect.stringMatching(/^row 2, column 2.*allows only/),
    ]);
  });

  test("those missing from the list can be disabled or deleted", async () => {
    expect((await users(LIST, {}, { base, mode: "disable" })).document.users.map(({ disabled }) => disabled)).toEqual([
      undefined,
      undefined,
      true,
    ]);
    const { policy, document } = await users(LIST, {}, { base, mode: "replace" });
    expect([...policyFromData(document).user.keys(), policy.membership.size]).toEqual(["ann", "bo", 1]);
  });

  test("assignments keep a period that they do not mention", async () => {
    const members = async (text, mode) =>
      (await imported(undefined, text, {}, { base, mode })).document.staticRoles.writer.members;
    expect(await members("user,roles\nbo,writer;nurse", "replace")).toEqual([
      { user: "bo", until: "2030-01-01T00:00:00Z" },
    ]);
    expect(await members("user,role,until\nbo,writer,2031-05-06", "merge")).toEqual([
      { user: "bo", until: "2031-05-06T00:00:00Z" },
      "cy",
    ]);
  });

  test("objects replace only those of their types", async () => {
    const ids = async (text, options = {}) =>
      (await imported("objects", text, options, { base, mode: "replace" })).document.objects.map(({ id }) => id);
    expect(await ids("type,id,ward\nlab,02,A")).toEqual(["1", "02"]);
    expect(await ids("id,ward\n2,A", { objectType: "chart" })).toEqual(["2"]);
  });

  test.each([
    ["grants", "Role,Object type,Operation\nwriter,chart,read\nwriter,lab,order"],
    ["grants", "role,permission\nwriter,chart:read\nwriter,lab.order"],
    ["matrix", "role,chart:read,chart:write,lab:order\nwriter,x,no,1"],
    ["matrix", "chart:read,lab:order,role\nx,x,writer"],
    ["matrix", "role,chart,lab\nwriter,read,order"],
    ["matrix", "type,operation,writer\nchart,read,x\nchart,write,\nlab,order,yes"],
  ])("%s are read from %j", async (expected, text) => {
    const { kind, document } = await imported(undefined, text, {}, { base, mode: "replace" });
    expect([kind, document.staticRoles.writer.permissions]).toEqual([expected, { chart: ["read"], lab: ["order"] }]);
  });
});

describe("pairs", () => {
  test.each([
    "   1     007\n   2     8\n   2     8\n",
    "1,007\r\n2,8",
    "Export\n\nPermission;User\n007;1\n8;2",
    "# who what\n1\t007\taccess\n2\t8",
  ])("are read from %j", async (text) => {
    expect(await readPairs(Buffer.from(text))).toEqual([
      { user: "1", type: "007", operation: "access" },
      { user: "2", type: "8", operation: "access" },
    ]);
    expect(allowedIn((await imported("pairs", text)).policy)).toEqual(["1 access 007", "2 access 8"]);
  });

  test("with a doubtful first row, or a short one, are refused", async () => {
    expect((await imported("pairs", "user,app\nann,mail")).problems).toEqual([expect.stringMatching(/--header-row 0/)]);
    expect((await imported("pairs", "ann,mail\nbo\ncy,mail,*")).problems).toHaveLength(2);
  });
});
