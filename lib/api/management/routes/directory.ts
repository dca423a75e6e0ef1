import { configureDirectory, DIRECTORY_CHANGE } from "../../../operations/directory/configure-directory";
import { getDirectory } from "../../../operations/directory/get-directory";
import { handOverRole } from "../../../operations/directory/hand-over-role";
import { listDirectoryActivity } from "../../../operations/directory/list-directory-activity";
import { listDirectoryGroups } from "../../../operations/directory/list-directory-groups";
import { ANSWERS_A_CHANGE } from "../change-reply";
import { PAGED, route } from "../route";

const group = "The directory";

export const DIRECTORY_ROUTES = [
  route({
    method: "GET",
    path: "/directory",
    group,
    summary: "How SCIM users get their ids and attributes. SCIM itself is under /scim/v2.",
    operation: getDirectory,
  }),
  route({
    method: "PUT",
    path: "/directory",
    group,
    summary: "Changes that, and fills everyone's attributes again from what the directory last sent.",
    operation: configureDirectory,
    query: ["dryRun", "note"],
    body: DIRECTORY_CHANGE,
    ...ANSWERS_A_CHANGE,
  }),
  route({
    method: "GET",
    path: "/directory/groups",
    group,
    summary: "The directory's groups, with the roles that they inherit.",
    operation: listDirectoryGroups,
    query: PAGED,
  }),
  route({
    method: "PUT",
    path: "/directory/groups/{role}",
    group,
    summary: "Hands a static role named group/NAME over to the directory.",
    operation: handOverRole,
  }),
  route({
    method: "GET",
    path: "/directory/activity",
    group,
    summary: "The directory's latest 500 changes, and its latest 1,000 problems.",
    operation: listDirectoryActivity,
  }),
];
