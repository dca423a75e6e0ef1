import { readdirSync, readFileSync } from "node:fs";

// Found, not listed, so that a new page, route or action is checked without anyone remembering to.

function filesNamed(name) {
  const files = readdirSync("app", { recursive: true }).map((file) => `app/${file.replaceAll("\\", "/")}`);
  return files.filter((file) => file.endsWith(`/${name}`));
}

/** From "app/(console)/users/[id]/page.tsx", "/users/[id]". */
const pathOf = (file) => file.replace(/^app|\/\(\w+\)|\/(page|route)(\.tsx?)?$/g, "") || "/";

export const listPages = () => filesNamed("page.tsx").map(pathOf);

export function listRoutes() {
  return filesNamed("route.ts").flatMap((file) => {
    const exports = readFileSync(file, "utf8").match(/^export (\{[^}]*|.*)/gm);
    const methods = new Set(exports.join().match(/\b(GET|HEAD|POST|PUT|PATCH|DELETE)\b/g));
    if (methods.size === 0) throw new Error(`No method was found in ${file}.`);
    return [...methods].map((method) => `${method} ${pathOf(file)}`);
  });
}

/** Each with the id that the build gave it, and a page that takes it. */
export function listActions() {
  const manifest = JSON.parse(readFileSync(".next/server/server-reference-manifest.json", "utf8"));
  return Object.entries(manifest.node).map(([id, { exportedName, workers }]) => ({
    name: exportedName,
    id,
    path: pathOf(Object.keys(workers)[0]).replace(/\[\w+\]/g, "1"),
  }));
}
