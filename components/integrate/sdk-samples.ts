import { isRecord } from "@/lib/base/json";
import type { AccessRequest } from "@/lib/engine/request";

// Each sample is a whole program, with this server's address in it.

/** JSON, spaced and with bare keys, as people write TypeScript. */
function literal(value: unknown): string {
  if (!isRecord(value)) return JSON.stringify(value);
  // Every key here is an identifier: a part of a request, or an attribute's name.
  const given = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{ ${given.map(([key, item]) => `${key}: ${literal(item)}`).join(", ")} }`;
}

const connecting = (origin: string) =>
  `const access = createClient({ url: ${literal(origin)}, key: process.env.FA_RBAC_API_KEY! });`;

function requestLiteral(request: object): string {
  const parts = Object.entries(request).filter(([, value]) => value !== undefined);
  return `{\n${parts.map(([name, value]) => `  ${name}: ${literal(value)},\n`).join("")}}`;
}

export const decisionSample = (origin: string, request: AccessRequest) =>
  `import { createClient } from "fa-rbac-sdk/client";

${connecting(origin)}

// A denial is false. If the server cannot be asked, this throws, and so never allows.
const isAllowed = await access.allows(${requestLiteral(request)});
console.log(isAllowed);`;

export const filterSample = (origin: string, request: AccessRequest, columns: Record<string, string>) =>
  `import { createClient } from "fa-rbac-sdk/client";
import { toSql } from "fa-rbac-sdk/filter";

${connecting(origin)}

const plan = await access.filter(${requestLiteral({ ...request, resource: { type: request.resource.type } })});
// Name your table's column for each attribute. For Prisma, use toPrisma(plan, { fields }).
const columns = ${literal(columns)};
const { text, values } = toSql(plan, { columns });
console.log(\`SELECT * FROM your_table WHERE \${text}\`, values);`;

export const guardSample = (origin: string, { subject, action, resource }: AccessRequest) =>
  `import { createClient, expressGuard } from "fa-rbac-sdk/client";

${connecting(origin)}

// Put it before the handler: app.get("/things/:id", guard, handler).
export const guard = expressGuard(access, (request) => ({
  subject: { type: ${literal(subject.type)}, id: request.user.id },
  action: { name: ${literal(action.name)} },
  resource: { type: ${literal(resource.type)}, id: request.params.id },
  // Add the resource's properties and the context, where rules read them.
}));`;
