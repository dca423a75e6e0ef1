// The one page of the application.

const PEOPLE = { ada: "design", ben: "design", dee: "support", eli: "auditor", cyd: "no role" };

const STYLE = `
  :root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
  body { max-width: 44rem; margin: 2rem auto; padding: 0 1rem }
  nav, form, li { display: flex; flex-wrap: wrap; align-items: center; gap: 0.5rem 1rem }
  nav [aria-current] { color: inherit; font-weight: 600; text-decoration: none }
  body > form { margin: 1.5rem 0; gap: 0.5rem; align-items: stretch }
  input { flex: 1 1 14rem }
  input, select, button { font: inherit; padding: 0.3rem 0.6rem }
  ul { padding: 0 }
  li { padding: 0.7rem 0; border-top: 1px solid #8884 }
  li p { flex: 1; margin: 0; overflow-wrap: anywhere }
  small { display: block; opacity: 0.7 }`;

const escape = (text) => String(text).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
const as = (user) => `as=${escape(encodeURIComponent(user))}`;

const personLink = (user, person) =>
  `<a href="/?${as(person)}" ${person === user ? 'aria-current="true"' : ""}>${person} (${PEOPLE[person]})</a>`;

const newNoteForm = (user, teams) => `
  <form method="post" action="/notes?${as(user)}">
    <input name="body" aria-label="New note" placeholder="Write a note" required maxlength="500">
    <select name="team" aria-label="Who can read it">
      ${teams.map((team) => `<option value="${team ?? ""}">${team ? `Share with ${team}` : "Private"}</option>`).join("")}
    </select>
    <button>Add</button>
  </form>`;

const noteItem = (user, { id, author, team, body, mayDelete }) => `
  <li>
    <p>${escape(body)}<small>By ${escape(author)}, ${team ? `shared with ${escape(team)}` : "private"}</small></p>
    ${mayDelete ? `<form method="post" action="/notes/${id}/deletion?${as(user)}"><button>Delete</button></form>` : ""}
  </li>`;

export const listPage = ({ user, notes, hasMore, teams }) => `<!doctype html>
<html lang="en">
<meta charset="utf-8"><meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
<title>Notes</title>
<style>${STYLE}</style>
<h1>Notes</h1>
<p>The people here are fictional. Choose one, to see what the policy lets them read and do.</p>
<nav>${Object.keys(PEOPLE)
  .map((person) => personLink(user, person))
  .join("")}</nav>
${teams.length > 0 ? newNoteForm(user, teams) : ""}
${notes.length > 0 ? `<ul>${notes.map((note) => noteItem(user, note)).join("")}</ul>` : "<p>There are no notes that you may read.</p>"}
${hasMore ? `<a href="/?${as(user)}&before=${notes.at(-1).id}">Older notes</a>` : ""}
</html>`;
