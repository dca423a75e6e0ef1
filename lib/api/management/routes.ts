import { credentialRoutes } from "./credentials";
import { draftRoutes } from "./drafts";
import { entityRoutes } from "./entities";
import { policyRoutes } from "./policy";
import { recordRoutes } from "./records";
import { reviewRoutes } from "./review";
import type { Route } from "./route";
import { sessionRoutes } from "./sessions";

export const ROUTES: Route[] = [
  ...policyRoutes,
  ...entityRoutes,
  ...sessionRoutes,
  ...reviewRoutes,
  ...draftRoutes,
  ...recordRoutes,
  ...credentialRoutes,
];
