import type { IncomingMessage } from "node:http";
import { Refusal } from "../../../base/refusal";
import { piecesOf } from "../../../jobs/slices";
import { exportPolicy } from "../../../operations/policy/export-policy";
import { importPolicy } from "../../../operations/policy/import-policy";
import { documentPart } from "../../../operations/schemas/basics";
import { LIMITS } from "../../../policy/limits";
import { encodingOf } from "../../../policy/syntax/decode";
import type { Syntax } from "../../../policy/syntax/source";
import { mediaTypeOf, readBody } from "../../http";
import { ANSWERS_A_CHANGE } from "../change-reply";
import { route, VIEWED, WRITTEN } from "../route";

const group = "The whole policy";
const WHOLE_DOCUMENT = { schema: documentPart("PolicyDocument"), mediaTypes: ["application/json", "application/yaml"] };

/** A longer body is decoded only once, where it is read. */
const LONGEST_BLANK = 10_000;

const syntaxOf = (mediaType = "") => /(json|yaml)\b/.exec(mediaType)?.[1] as Syntax | undefined;

async function readDocument(request: IncomingMessage) {
  const bytes = await readBody(request, LIMITS.documentBytes);
  if (bytes.length < LONGEST_BLANK && new TextDecoder(encodingOf(bytes)).decode(bytes).trim() === "")
    throw new Refusal("unreadable", "The body is empty. Send a policy document.");
  const charset = /;\s*charset="?([\w-]+)/i.exec(request.headers["content-type"] ?? "")?.[1];
  return { bytes, syntax: syntaxOf(mediaTypeOf(request)), charset };
}

export const POLICY_ROUTES = [
  route({
    method: "GET",
    path: "/policy",
    group,
    summary: "The policy document, as JSON or YAML. Its ETag is the revision.",
    operation: exportPolicy,
    query: ["format", "withoutPeople", ...VIEWED],
    input: ({ request }) => ({ format: syntaxOf(request.headers.accept) ?? "json" }),
    reply: ({ revision, etag, mediaType, bytes }) => ({
      revision,
      etag,
      headers: { Vary: "Accept" },
      stream: { mediaType, pieces: piecesOf(bytes) },
    }),
    output: WHOLE_DOCUMENT,
  }),
  route({
    method: "PUT",
    path: "/policy",
    group,
    summary: "Replaces the policy with a JSON or YAML document, in one transaction.",
    operation: importPolicy,
    query: ["merge", "keepPeople", ...WRITTEN],
    ownBody: WHOLE_DOCUMENT,
    input: async ({ request }) => ({ document: await readDocument(request) }),
    ...ANSWERS_A_CHANGE,
  }),
];
