import { planFilter } from "../../../operations/access/plan-filter";
import { FILTER_REQUEST } from "../../../operations/schemas/filters";
import { route } from "../route";

export const FILTER_ROUTE = route({
  method: "POST",
  path: "/filters",
  group: "Query filters",
  summary: "Which objects of a type a user may act on, as a condition for the application's own table.",
  operation: planFilter,
  query: ["explain"],
  body: FILTER_REQUEST,
});
