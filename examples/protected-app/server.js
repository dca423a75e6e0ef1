// A small notes application that asks FA-RBAC before it does anything. `npm run example` starts it with all it needs.
// Outside this repository, import from "fa-rbac-sdk/…".
import express from "express";
import { createClient, expressGuard, isAccessError } from "fa-rbac/client";
import { openNotes } from "./notes.js";
import { listPage } from "./page.js";

const { FA_RBAC_URL = "http://127.0.0.1:3000", FA_RBAC_API_KEY, NOTES_DATABASE_URL, PORT = "4000" } = process.env;
if (!FA_RBAC_API_KEY || !NOTES_DATABASE_URL) {
  console.error("Set FA_RBAC_API_KEY, and NOTES_DATABASE_URL to a PostgreSQL database. Or run `npm run example`.");
  process.exit(2);
}

const access = createClient({ url: FA_RBAC_URL, key: FA_RBAC_API_KEY });
const notes = await openNotes(NOTES_DATABASE_URL);

/** It believes whatever it is told. A real application takes the user from its own sign-in. */
const userOf = (request) => String(request.get("X-User") ?? request.query.as ?? "ada");

const asking = (request, operation, { id, author, team } = {}) => ({
  subject: { type: "user", id: userOf(request) },
  action: { name: operation },
  resource: { type: "note", id, properties: { author, team } },
});

const guard = (operation) =>
  expressGuard(access, (request, response) => asking(request, operation, response.locals.note));

const asId = (text) => (/^\d{1,18}$/.test(text) ? text : undefined);
const draftOf = (request, team) => ({ id: "new", author: userOf(request), team });
const backToList = (request, response) => response.redirect(303, `/?as=${encodeURIComponent(userOf(request))}`);

async function loadNote(request, response, next) {
  response.locals.note = await notes.find(asId(request.params.id));
  if (response.locals.note) next();
  else response.status(404).json({ detail: "There is no such note." });
}

function readDraft(request, response, next) {
  const { body, team } = request.body ?? {};
  if (typeof body !== "string" || body.trim() === "" || body.includes("\0"))
    return response.status(400).json({ detail: "A note needs some text." });
  response.locals.note = { ...draftOf(request, team || undefined), body: body.normalize("NFC") };
  next();
}

const app = express();

// One call says which rows this user may read, however many there are.
app.get("/", async (request, response) => {
  const plan = await access.filter(asking(request, "read"));
  const { items, hasMore } = await notes.page(plan, asId(request.query.before));

  // The buttons to show. Questions that are asked together go in one request.
  const teams = [undefined, "design", "support"];
  const [mayDelete, mayCreate] = await Promise.all([
    access.allowsEach(items.map((note) => asking(request, "delete", note))),
    access.allowsEach(teams.map((team) => asking(request, "create", draftOf(request, team)))),
  ]);
  response.send(
    listPage({
      user: userOf(request),
      notes: items.map((note, index) => ({ ...note, mayDelete: mayDelete[index] })),
      teams: teams.filter((_, index) => mayCreate[index]),
      hasMore,
    }),
  );
});

app.get("/notes/:id", loadNote, guard("read"), (_, response) => response.json(response.locals.note));

app.post("/notes", express.urlencoded(), readDraft, guard("create"), async (request, response) => {
  const { author, team, body } = response.locals.note;
  await notes.add(author, team, body);
  backToList(request, response);
});

async function deleteNote(request, response) {
  await notes.remove(response.locals.note.id);
  if (request.method === "DELETE") response.json(response.locals.note);
  else backToList(request, response);
}
app.delete("/notes/:id", loadNote, guard("delete"), deleteNote);
app.post("/notes/:id/deletion", loadNote, guard("delete"), deleteNote);

// No answer from FA-RBAC is never an empty list, and never a full one.
app.use((error, _request, response, next) => {
  if (!isAccessError(error)) return next(error);
  console.error(error.message);
  response.status(503).type("text").send("Access cannot be checked now. Try again shortly.");
});

const server = app.listen(Number(PORT), "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Notes are at http://127.0.0.1:${server.address().port}`);
});
