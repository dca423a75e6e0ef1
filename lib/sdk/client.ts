export { isAccessError, type AccessError, type AccessErrorKind } from "./client/access-error";
export { createClient, type Client, type ClientOptions } from "./client/create-client";
export { expressGuard, honoGuard, nextGuard, type GuardOptions } from "./client/guards";
export type { ManagementAnswer, ManagementInput, ManagementRoute } from "./client/management";
export type { Decision } from "../engine/request";
export type { Plan } from "../filter/plan";
export type { AccessRequestOf, FilterRequestOf, PolicyTypes } from "./policy-types";
