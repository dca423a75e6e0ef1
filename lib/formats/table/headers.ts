/** "Employee ID", "employee_id" and "EMPLOYEE-ID" are one header. */
export const foldHeader = (header: string) => header.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

const PERSON = ["userid", "username", "user", "login", "uid", "employeeid", "staffid", "사번", "아이디", "사용자"];

/** The headers by which each kind of column is known, the likeliest first. */
export const HEADERS = {
  id: ["id", ...PERSON, "employeenumber", "employeeno", "objectid", "resourceid"],
  name: ["name", "fullname", "displayname", "이름", "성명"],
  disabled: ["disabled"],
  user: [...PERSON, "users", "subject", "member", "id"],
  role: ["role", "roles", "rolename", "staticrole", "역할"],
  type: [
    "objecttype",
    "type",
    "resourcetype",
    "resource",
    "object",
    "permission",
    "permissions",
    "entitlement",
    "perm",
  ],
  operation: ["operation", "operations", "action", "actions", "op"],
  from: ["from", "validfrom", "start"],
  until: ["until", "validuntil"],
};
export type Field = keyof typeof HEADERS;

/** Headers are looked for only this far down. */
export const TOP_ROWS = 20;

const KNOWN = new Set(Object.values(HEADERS).flat());
export const isKnownHeader = (cell: string) => KNOWN.has(foldHeader(cell));
