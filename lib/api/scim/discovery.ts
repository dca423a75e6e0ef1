// What the server says of itself (RFC 7643, sections 5 to 7).
import { ENTERPRISE_SCHEMA, GROUP_SCHEMA, SCHEMAS, USER_SCHEMA, type Definition } from "../../scim/schemas";
import { MOST_RESULTS } from "./search";

const CORE = "urn:ietf:params:scim:schemas:core:2.0";

export function serviceProviderConfig(baseUrl: string) {
  return {
    schemas: [`${CORE}:ServiceProviderConfig`],
    patch: { supported: true },
    bulk: { supported: false, maxOperations: 0, maxPayloadSize: 0 },
    filter: { supported: true, maxResults: MOST_RESULTS },
    changePassword: { supported: false },
    sort: { supported: false },
    etag: { supported: true },
    authenticationSchemes: [
      {
        type: "oauthbearertoken",
        name: "Bearer token",
        description: "An API key with the scope provision.",
        primary: true,
      },
    ],
    meta: { resourceType: "ServiceProviderConfig", location: `${baseUrl}/ServiceProviderConfig` },
  };
}

const RESOURCE_TYPES = [
  {
    name: "User",
    description: "A user of the policy.",
    schema: USER_SCHEMA,
    schemaExtensions: [{ schema: ENTERPRISE_SCHEMA, required: false }],
  },
  { name: "Group", description: "A static role whose members the directory keeps.", schema: GROUP_SCHEMA },
];

export function resourceTypes(baseUrl: string) {
  return RESOURCE_TYPES.map((type) => ({
    schemas: [`${CORE}:ResourceType`],
    id: type.name,
    ...type,
    endpoint: `/${type.name}s`,
    meta: { resourceType: "ResourceType", location: `${baseUrl}/ResourceTypes/${type.name}` },
  }));
}

const DEFAULTS = {
  multiValued: false,
  required: false,
  caseExact: false,
  mutability: "readWrite",
  returned: "default",
  uniqueness: "none",
};

function spelledOut({ name, subAttributes, ...stated }: Definition): object {
  return { name, ...DEFAULTS, ...stated, subAttributes: subAttributes?.map(spelledOut) };
}

export function schemas(baseUrl: string) {
  return SCHEMAS.map(({ attributes, ...schema }) => ({
    schemas: [`${CORE}:Schema`],
    ...schema,
    attributes: attributes.map(spelledOut),
    meta: { resourceType: "Schema", location: `${baseUrl}/Schemas/${schema.id}` },
  }));
}
