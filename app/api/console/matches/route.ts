import { readJson } from "@/lib/api/management/route";
import { readUpload } from "@/lib/console/documents";
import { guardedRoute } from "@/lib/console/guarded";
import { modelFor } from "@/lib/console/model";
import { ruleMatches } from "@/lib/console/rule-matches";
import { LIMITS } from "@/lib/policy/limits";
import { LAYERS } from "@/lib/rules/attributes";

// It changes nothing. It is a POST because a rule can be too long for a URL.
export const POST = guardedRoute("read", async (request, viewer) => {
  const { layer, rule, types, user } = readJson(await readUpload(request, LIMITS.requestBytes), (body) => {
    const fields = body.fields(["layer", "rule", "types", "user"]);
    return {
      layer: fields.require("layer")?.oneOf(LAYERS),
      rule: fields.require("rule")?.text(),
      types: fields.require("types")?.names(),
      user: fields.get("user")?.name(),
    };
  });
  return ruleMatches(await modelFor(viewer), layer!, rule!, types!, user);
});
