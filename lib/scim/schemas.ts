// The attributes of users and groups, as RFC 7643 defines them. They drive reading, filters, PATCH and discovery alike.

export const SCIM_PATH = "/scim/v2";

export const USER_SCHEMA = "urn:ietf:params:scim:schemas:core:2.0:User";
export const GROUP_SCHEMA = "urn:ietf:params:scim:schemas:core:2.0:Group";
export const ENTERPRISE_SCHEMA = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";

/** What is left out has the RFC's default. */
export interface Definition {
  name: string;
  /** "any" is for the attributes of an extension whose schema is not known here. */
  type: "string" | "boolean" | "reference" | "binary" | "dateTime" | "complex" | "any";
  description: string;
  multiValued?: true;
  required?: true;
  caseExact?: true;
  mutability?: "readOnly" | "immutable" | "writeOnly";
  returned?: "always" | "never";
  uniqueness?: "server";
  canonicalValues?: string[];
  referenceTypes?: string[];
  /** A complex attribute without them takes any. */
  subAttributes?: Definition[];
}

export interface Schema {
  id: string;
  name: string;
  description: string;
  attributes: Definition[];
}

type Traits = Partial<Definition>;

const ofType =
  (type: Definition["type"]) =>
  (name: string, description: string, traits?: Traits): Definition => ({ name, type, description, ...traits });
const text = ofType("string");
const flag = ofType("boolean");
const reference = ofType("reference");
const dateTime = ofType("dateTime");

function complex(name: string, description: string, subAttributes: Definition[], traits?: Traits): Definition {
  return { name, type: "complex", description, subAttributes, ...traits };
}

const READ_ONLY = { mutability: "readOnly" } as const;
const IMMUTABLE = { mutability: "immutable" } as const;
const MANY = { multiValued: true } as const;

const labelsOfItem = (canonicalValues?: string[]) => [
  text("type", "What this one is for.", { canonicalValues }),
  flag("primary", "Whether this one is preferred."),
];

function listOf(name: string, description: string, types?: string[], valueTraits?: Traits): Definition {
  const parts = [text("value", "The value itself.", valueTraits), text("display", "How it is shown.")];
  return complex(name, description, [...parts, ...labelsOfItem(types)], MANY);
}

const PLACES = ["work", "home", "other"];

const USER: Schema = {
  id: USER_SCHEMA,
  name: "User",
  description: "User Account",
  attributes: [
    text("userName", "Unique without regard to case.", { required: true, uniqueness: "server" }),
    complex("name", "The parts of the name.", [
      text("formatted", "The whole name."),
      text("familyName", "The family name."),
      text("givenName", "The given name."),
      text("middleName", "Any middle names."),
      text("honorificPrefix", "A title before the name."),
      text("honorificSuffix", "A title after the name."),
    ]),
    text("displayName", "The user's name in the policy."),
    text("nickName", "An informal name."),
    reference("profileUrl", "A page about the user.", { referenceTypes: ["external"] }),
    text("title", "The job title."),
    text("userType", "Such as Employee or Contractor."),
    text("preferredLanguage", "As in an Accept-Language header."),
    text("locale", "For dates and numbers."),
    text("timezone", "An IANA time zone."),
    flag("active", "False disables the user at once."),
    text("password", "Dropped unread.", { mutability: "writeOnly", returned: "never" }),
    listOf("emails", "Email addresses.", PLACES),
    listOf("phoneNumbers", "Telephone numbers.", ["work", "home", "mobile", "fax", "pager", "other"]),
    listOf("ims", "Chat addresses.", ["aim", "gtalk", "icq", "xmpp", "msn", "skype", "qq", "yahoo"]),
    listOf("photos", "Pictures of the user.", ["photo", "thumbnail"], {
      type: "reference",
      caseExact: true,
      referenceTypes: ["external"],
    }),
    complex(
      "addresses",
      "Postal addresses.",
      [
        text("formatted", "The whole address."),
        text("streetAddress", "The street and the number."),
        text("locality", "The town."),
        text("region", "The state or province."),
        text("postalCode", "The postal code."),
        text("country", "The country."),
        ...labelsOfItem(PLACES),
      ],
      MANY,
    ),
    complex(
      "groups",
      "The groups that the user is in. Change them through the group.",
      [
        text("value", "The group's id.", READ_ONLY),
        reference("$ref", "The group's URL.", { ...READ_ONLY, referenceTypes: ["Group"] }),
        text("display", "The group's name.", READ_ONLY),
        text("type", "Always direct.", { ...READ_ONLY, canonicalValues: ["direct", "indirect"] }),
      ],
      { ...MANY, ...READ_ONLY },
    ),
    listOf("entitlements", "Kept as sent. They grant nothing by themselves."),
    listOf("roles", "Kept as sent. They are not the policy's roles."),
    listOf("x509Certificates", "Certificates, in base64.", undefined, { type: "binary", caseExact: true }),
  ],
};

export const MANAGER = complex("manager", "The user's manager.", [
  text("value", "The manager's id.", { caseExact: true }),
  reference("$ref", "The manager's URL.", { referenceTypes: ["User"] }),
  text("displayName", "The manager's name.", READ_ONLY),
]);

const ENTERPRISE: Schema = {
  id: ENTERPRISE_SCHEMA,
  name: "EnterpriseUser",
  description: "Enterprise User",
  attributes: [
    text("employeeNumber", "The number on the payroll."),
    text("costCenter", "The cost centre."),
    text("organization", "The organisation."),
    text("division", "The division."),
    text("department", "The department."),
    MANAGER,
  ],
};

export const MEMBERS = complex(
  "members",
  "The users who hold the group's role.",
  [
    text("value", "The user's id.", IMMUTABLE),
    reference("$ref", "The user's URL.", { ...IMMUTABLE, referenceTypes: ["User"] }),
    text("type", "Always User.", { ...IMMUTABLE, canonicalValues: ["User"] }),
    text("display", "The user's name.", READ_ONLY),
  ],
  MANY,
);

const GROUP: Schema = {
  id: GROUP_SCHEMA,
  name: "Group",
  description: "Group",
  attributes: [text("displayName", "Its role is group/ and this name.", { required: true }), MEMBERS],
};

export const SCHEMAS = [USER, GROUP, ENTERPRISE];

/** Every resource has these, and no schema lists them. */
const COMMON = [
  text("schemas", "The schemas that it uses.", { ...READ_ONLY, ...MANY, returned: "always" }),
  text("id", "Given by this server.", { ...READ_ONLY, caseExact: true, returned: "always" }),
  text("externalId", "Given by the directory.", { caseExact: true }),
  complex(
    "meta",
    "About the resource itself.",
    [
      text("resourceType", "User or Group.", { caseExact: true }),
      dateTime("created", "When it was given its id."),
      dateTime("lastModified", "When it last changed."),
      reference("location", "Its URL.", { caseExact: true }),
      text("version", "Its ETag.", { caseExact: true }),
    ],
    READ_ONLY,
  ),
];

export const isExtension = (name: string) => /^urn:/i.test(name);
export const sameName = (left: string, right: string) => left.toLowerCase() === right.toLowerCase();

/** A whole resource is one complex attribute, named by its schema. So is each extension inside it. */
const asAttribute = ({ id, description, attributes }: Schema, more: Definition[] = []) =>
  complex(id, description, [...attributes, ...more]);

export const GROUP_RESOURCE = asAttribute(GROUP, COMMON);

/** With the company's own extensions. Names that are no such extension are passed over. */
export function userResourceWith(names: Iterable<string> = []): Definition {
  const extensions = [asAttribute(ENTERPRISE)];
  for (const name of names) {
    const isKnown = sameName(name, USER_SCHEMA) || extensions.some((known) => sameName(known.name, name));
    if (isExtension(name) && !isKnown) extensions.push({ name, type: "complex", description: "" });
  }
  return asAttribute(USER, [...COMMON, ...extensions]);
}

/** Names match in any case. */
export function findPart({ type, subAttributes }: Definition, name: string): Definition | undefined {
  if (subAttributes) return subAttributes.find((part) => sameName(part.name, name));
  return type === "complex" || type === "any" ? { name, type: "any", description: "" } : undefined;
}
