import { consoleRoute } from "@/lib/console/adapters";
import { readUpload } from "@/lib/console/uploads";
import { parseJsonBody } from "@/lib/http/json";
import { draftMinedRoles, type MinedRolesDraft } from "@/lib/operations/imports/draft-mined-roles";

// A route, since the mined roles can be larger than a server action may take.
export const POST = consoleRoute(draftMinedRoles, async ({ context, request }) =>
  draftMinedRoles(context, parseJsonBody(await readUpload(request)) as MinedRolesDraft),
);
