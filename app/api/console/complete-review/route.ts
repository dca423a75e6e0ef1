import { consoleRoute } from "@/lib/console/adapters";
import { submitChange } from "@/lib/console/submission";
import { completeReview } from "@/lib/operations/reviews/complete-review";

export const POST = consoleRoute(completeReview, (call) =>
  submitChange(call, completeReview, { id: call.query.get("id") ?? "" }),
);
