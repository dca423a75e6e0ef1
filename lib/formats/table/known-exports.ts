import type { TableKind } from "../kinds";
import { fold, words } from "./headers";

/** A table as one vendor's product writes it. Headers are folded, and all but `signs` are also without additions. */
export interface KnownExport {
  /** Completes "Recognised as …". */
  name: string;
  kind: TableKind;
  /** It has one header of each list. */
  signs: string[][];
  /** Where those are common words, one header is also spelled like this. */
  spelling?: RegExp;
  /** Takes the vendor's additions off a header. */
  label?(header: string): string;
  /** The vendor's own ids, which every user has. */
  ids?: string[];
  /** Values of a status that only this vendor uses, and that leave the user enabled. */
  enabledWords?: string[];
  /** A status column in which an empty cell means no. */
  emptyIsNo?: string;
  /** Why a row is nobody, given a way to read its cells. */
  skips?(cell: (header: string) => string): string | undefined;
  /** Mends a cell's text. */
  decode?(text: string): string;
}

/** "Job title [jobTitle]" gives jobTitle. The template files "Block sign in" under accountEnabled, its opposite. */
function entraLabel(header: string): string {
  if (fold(header).startsWith("blocksignin")) return "Block sign in";
  return /\[(\w+)\]/.exec(header)?.[1] ?? header;
}

function otherThanUser(cell: (header: string) => string): string | undefined {
  const classes = cell("objectclass").toLowerCase().split(";");
  const isUser = classes.some((name) => ["", "user", "inetorgperson"].includes(name)) && !classes.includes("computer");
  return isUser ? undefined : "not a user, by its objectClass";
}

/** csvde writes binary values, and any text with an accent in it, as X'…'. */
function fromHex(text: string): string {
  const hex = /^X'([\da-f]+)'$/i.exec(text)?.[1];
  const decoded = hex ? Buffer.from(hex, "hex").toString() : "";
  return /\p{L}/u.test(decoded) && !/[\ufffd\p{Cc}]/u.test(decoded) ? decoded.normalize() : text;
}

const ACTIVE_DIRECTORY = {
  kind: "users",
  ids: words("samaccountname userprincipalname"),
  skips: otherThanUser,
} as const;

const KNOWN_EXPORTS: KnownExport[] = [
  {
    name: "Microsoft Entra ID's template for new users",
    kind: "users",
    signs: [words("usernameuserprincipalnamerequired userprincipalnameuserprincipalnamerequired")],
    label: entraLabel,
    ids: ["userprincipalname"],
    skips: (cell) => (cell("displayname").startsWith("Example:") ? "the template's example" : undefined),
  },
  {
    name: "an Active Directory export, from csvde",
    signs: [["dn"], ["samaccountname"]],
    decode: fromHex,
    ...ACTIVE_DIRECTORY,
  },
  { name: "an Active Directory export, from PowerShell", signs: [["samaccountname"]], ...ACTIVE_DIRECTORY },
  { name: "a Microsoft Entra ID export", kind: "users", signs: [["userprincipalname"]], ids: ["userprincipalname"] },
  {
    name: "a Google Workspace user list",
    kind: "users",
    signs: [words("emailaddressrequired orgunitpathrequired orgunitpath")],
    label: (header) => header.split("[")[0]!.trim(),
    ids: words("emailaddress primaryemail email"),
  },
  {
    name: "an Okta export",
    kind: "users",
    signs: [
      words("login userlogin profilelogin"),
      words("firstname userfirstname profilefirstname authenticationsource activationdate"),
      words("email useremail profileemail authenticationsource activationdate"),
    ],
    spelling: /firstName|Authentication Source|Activation Date/,
    label: (header) => header.replace(/^(user|profile)\./i, ""),
    ids: ["login"],
    enabledWords: words("provisioned pendinguseraction recovery passwordreset passwordexpired"),
  },
  {
    name: "a Workday report",
    kind: "users",
    signs: [
      words("employeeid workerid worker"),
      words("legalname supervisoryorganization activestatus businesstitle emailprimarywork workertype workerstatus"),
    ],
    ids: words("employeeid workerid"),
    emptyIsNo: "activestatus",
  },
  {
    name: "a BambooHR report",
    kind: "users",
    signs: [
      words("employee employeenumber"),
      words("employmentstatus employmenthistorystatus lastnamefirstname firstnamelastname reportingto workemail"),
    ],
    ids: words("employee employeenumber workemail"),
  },
  { name: "SAP's role assignments (AGR_USERS)", kind: "assignments", signs: [["agrname"], ["uname"]] },
];

/** With no kind given, an export of any kind. */
export function recogniseExport(headers: string[], kind?: TableKind): KnownExport | undefined {
  const folded = new Set(headers.map(fold));
  const fits = ({ signs, spelling }: KnownExport) =>
    signs.every((names) => names.some((name) => folded.has(name))) && (spelling?.test(headers.join()) ?? true);
  return KNOWN_EXPORTS.find((known) => known.kind === (kind ?? known.kind) && fits(known));
}
