import { previewAsJson } from "../../analysis/preview";
import { printPolicy } from "../../policy/document/write";
import { LIMITS } from "../../policy/limits";
import { decodeText } from "../../policy/syntax/decode";
import { readSource, type Syntax } from "../../policy/syntax/source";
import { importPolicy, previewImport } from "../../store/import-policy";
import { Refusal } from "../../store/refusal";
import { mediaTypeOf, readBody } from "../http";
import { readFlags, type Route } from "./route";

export const MEDIA_TYPES: Record<Syntax, string> = { json: "application/json", yaml: "application/yaml" };

const syntaxOf = (mediaType: string): Syntax | undefined => /(json|yaml)\b/.exec(mediaType)?.[1] as Syntax | undefined;

function expectedRevision(ifMatch: string | undefined): number | undefined {
  if (ifMatch === undefined || ifMatch === "*") return undefined;
  const revision = /^"?(\d{1,15})"?$/.exec(ifMatch)?.[1];
  if (revision === undefined)
    throw new Refusal("unreadable", 'If-Match must be the ETag of an earlier answer, such as "12".');
  return Number(revision);
}

export const policyRoutes: Route[] = [
  {
    method: "GET",
    path: "/policy",
    async handle({ store: { db, live }, request, query }) {
      const syntax = query.get("format") ?? syntaxOf(request.headers.accept ?? "") ?? "json";
      if (syntax !== "json" && syntax !== "yaml") throw new Refusal("unreadable", "format must be json or yaml.");
      await live.catchUp(db);
      const body = { mediaType: MEDIA_TYPES[syntax], text: printPolicy(live.engine.policy, syntax) };
      return { body, revision: live.revision, headers: { ETag: `"${live.revision}"`, Vary: "Accept" } };
    },
  },
  {
    method: "PUT",
    path: "/policy",
    async handle({ store, actor, request, query }) {
      const flags = readFlags(query, ["dryRun", "liftGuards", "merge"], ["note"]);
      const options = {
        ...flags,
        actor,
        note: query.get("note") ?? undefined,
        expectedRevision: expectedRevision(request.headers["if-match"]),
      };
      const text = decodeText(await readBody(request, LIMITS.documentBytes));
      if (text.trim() === "") throw new Refusal("unreadable", "The body is empty. Send a policy document.");
      const source = readSource(text, syntaxOf(mediaTypeOf(request)));
      if (flags.dryRun) {
        const { revision, preview } = await previewImport(store, source, flags.merge);
        return {
          body: { mediaType: MEDIA_TYPES.json, text: previewAsJson(preview, { revision, dryRun: true }) },
          revision,
        };
      }
      const result = await importPolicy(store, source, options);
      return { body: result, revision: result.revision };
    },
  },
];
