import { Refusal } from "../../base/refusal";
import { piecesOf } from "../../jobs/slices";
import { DOCUMENT } from "../../policy/document/schemas";
import { LIMITS } from "../../policy/limits";
import { encodingOf } from "../../policy/syntax/decode";
import type { Syntax } from "../../policy/syntax/source";
import { mediaTypeOf, readBody } from "../http";
import { VIEWED, WRITTEN } from "./parameters";
import { viewOf } from "./reading";
import type { Route } from "./route";
import { tagIn, write, WRITE_RESULT } from "./writing";

export const MEDIA_TYPES: Record<Syntax, string> = { json: "application/json", yaml: "application/yaml" };

/** A longer body is decoded only once, where it is read. */
const LONGEST_BLANK = 10_000;

const syntaxOf = (mediaType: string): Syntax | undefined => /(json|yaml)\b/.exec(mediaType)?.[1] as Syntax | undefined;

export const policyRoutes: Route[] = [
  {
    method: "GET",
    path: "/policy",
    group: "The whole policy",
    summary: "The policy document, as JSON or YAML. Its ETag is the revision.",
    parameters: ["format", ...VIEWED],
    gives: DOCUMENT,
    async handle(call) {
      const syntax = syntaxOf(call.query.get("format") ?? call.request.headers.accept ?? "") ?? "json";
      const { engine, revision } = await viewOf(call);
      return {
        revision,
        content: {
          mediaType: MEDIA_TYPES[syntax],
          text: piecesOf(await call.service.documents.print(engine.policy, syntax)),
        },
        headers: { ETag: `"${revision}"`, Vary: "Accept" },
      };
    },
  },
  {
    method: "PUT",
    path: "/policy",
    group: "The whole policy",
    summary: "Replaces the policy with a JSON or YAML document, in one transaction.",
    parameters: ["merge", ...WRITTEN],
    takes: DOCUMENT,
    gives: WRITE_RESULT,
    async handle(call) {
      const { request, query } = call;
      const tag = tagIn(request.headers["if-match"]);
      const bytes = await readBody(request, LIMITS.documentBytes);
      if (bytes.length < LONGEST_BLANK && new TextDecoder(encodingOf(bytes)).decode(bytes).trim() === "")
        throw new Refusal("unreadable", "The body is empty. Send a policy document.");
      const merge = query.get("merge") === "true";
      const charset = /;\s*charset="?([\w-]+)/i.exec(request.headers["content-type"] ?? "")?.[1];
      const plan = call.service.documents.planner(bytes, { syntax: syntaxOf(mediaTypeOf(request)), charset, merge });
      return write(call, {
        action: merge ? "policy.merge" : "policy.replace",
        plan: (policy) => plan(policy),
        expectedRevision: tag === undefined ? tag : Number(tag),
        summarizes: true,
      });
    },
  },
];
