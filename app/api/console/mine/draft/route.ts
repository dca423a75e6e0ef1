import { consoleRoute } from "@/lib/console/adapters";
import { parseJsonUpload } from "@/lib/console/json-upload";
import { readUpload } from "@/lib/console/uploads";
import { draftMinedRoles, type MinedRolesDraft } from "@/lib/operations/imports/draft-mined-roles";

// A route, since the mined roles can be larger than a server action may take.
export const POST = consoleRoute(draftMinedRoles, async ({ context, request }) =>
  draftMinedRoles(context, parseJsonUpload(await readUpload(request)) as MinedRolesDraft),
);
