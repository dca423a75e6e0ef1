import type { Route } from "../route";
import { ACCESS_ROUTES } from "./access";
import { CREDENTIAL_ROUTES } from "./credentials";
import { DIRECTORY_ROUTES } from "./directory";
import { DRAFT_ROUTES } from "./drafts";
import { ENTITY_ROUTES } from "./entities";
import { FILTER_ROUTE } from "./filters";
import { LOG_ROUTES } from "./logs";
import { POLICY_ROUTES } from "./policy";
import { REQUEST_ROUTES } from "./requests";
import { REVIEW_ROUTES } from "./reviews";
import { SESSION_ROUTES } from "./sessions";
import { WEBHOOK_ROUTES } from "./webhooks";

export const ROUTES: Route[] = [
  ...POLICY_ROUTES,
  ...ENTITY_ROUTES,
  ...SESSION_ROUTES,
  FILTER_ROUTE,
  ...ACCESS_ROUTES,
  ...REQUEST_ROUTES,
  ...REVIEW_ROUTES,
  ...DRAFT_ROUTES,
  ...LOG_ROUTES,
  ...DIRECTORY_ROUTES,
  ...CREDENTIAL_ROUTES,
  ...WEBHOOK_ROUTES,
];
