// Writes the client's types for the management routes, from the OpenAPI description, over their loose stand-in.
import { writeFileSync } from "node:fs";
import openapiTS, { astToString, type OpenAPI3 } from "openapi-typescript";
import { describeApi } from "../lib/api/management/openapi";

const description = JSON.parse(JSON.stringify(describeApi(""))) as OpenAPI3;
// A field that has a default may be left out of a request.
const declarations = await openapiTS(description, { defaultNonNullable: false });
writeFileSync("dist/types/sdk/client/routes.d.ts", astToString(declarations));
