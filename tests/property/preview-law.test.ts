import fc from "fast-check";
import { expect, test } from "vitest";
import { DATES, editedPolicy, NOW, OPERATIONS, USER_IDS } from "../support/edited-policy";
import { previewOf } from "../support/previews";
import { heldBy, referenceDecision } from "../support/reference";

const LATER = DATES.map(Date.parse).filter((at) => at > NOW);
const INSTANTS = [NOW, ...LATER];

/** For the stored object and another: nothing sent, then values that override, and values that may be refused. */
const SENT = ["stored", "unstored"].flatMap((id) => [
  { id },
  { id, context: { urgent: true } },
  { id, context: { urgent: false }, object: { team: "red" }, user: { busy: true } },
  { id, context: { urgent: true, level: 1 }, object: { sealed: false }, user: { busy: false } },
  { id, context: { urgent: true, level: "high" }, object: { team: "blue", sealed: false } },
  { id, context: { urgent: false }, object: { sealed: true } },
]);

const subsetsOf = (names) => names.reduce((sets, name) => [...sets, ...sets.map((set) => [...set, name])], [[]]);

/** For each session, the implicit one first, whether each request is allowed. */
function decisionsOf(document, user, operation, at, sessions) {
  const decide = ({ id, context, object, user: properties }, activeRoles) => {
    const subject = { type: "user", id: user, properties };
    const resource = { type: "doc", id, properties: object };
    return referenceDecision(
      document,
      { subject, action: { name: operation }, resource, context },
      { at, activeRoles },
    );
  };
  return [undefined, ...sessions].map((activeRoles) => {
    // Nothing that a request sends bears on the static layer.
    const isGranted = decide(SENT[0], activeRoles).layers?.static;
    return SENT.map((sent) => Boolean(isGranted) && decide(sent, activeRoles).reason === undefined);
  });
}

function bruteForce({ before, after, newIds }, user, operation, at) {
  const heldIn = (document, id) =>
    heldBy(
      document,
      document.users.find((other) => other.id === id),
      at,
    );
  const sessions = subsetsOf([...new Set([...heldIn(before, user), ...heldIn(after, newIds[user])])]);
  const was = decisionsOf(before, user, operation, at, sessions);
  const is = decisionsOf(after, newIds[user], operation, at, sessions);
  const inSomeSession = (decisions) => SENT.map((_, request) => decisions.some((session) => session[request]));
  return {
    differs: String(was) !== String(is),
    differsBeyondSessions: String([was[0], inSomeSession(was)]) !== String([is[0], inSomeSession(is)]),
    wasPossible: was.flat().includes(true),
    isPossible: is.flat().includes(true),
  };
}

test("law 8: a preview lists every user and permission for which any decision changes, from now on", () => {
  const seen = { gained: 0, lost: 0, changed: 0, sessionsOnly: 0, later: 0, unchanged: 0 };
  const law = fc.property(editedPolicy, (edited) => {
    const renames = Object.entries(edited.newIds)
      .filter(([from, to]) => from !== to)
      .map(([from, to]) => ({ kind: "user", from, to }));
    const preview = previewOf(edited.before, edited.after, { at: NOW, renames });
    const rows = [
      ...["gained", "lost", "changed"].flatMap((effect) => preview[effect].map((row) => ({ ...row, effect, at: NOW }))),
      ...preview.later.map((row) => ({ ...row, at: Date.parse(row.from) })),
    ];
    for (const { user } of rows) expect(Object.values(edited.newIds)).toContain(user);
    for (const { from } of preview.later) expect(LATER).toContain(Date.parse(from));
    for (const { effect, sessionsOnly, from } of rows) seen[from ? "later" : sessionsOnly ? "sessionsOnly" : effect]++;

    for (const user of USER_IDS) {
      for (const operation of OPERATIONS) {
        const listed = rows.filter((row) => row.user === edited.newIds[user] && row.operation === operation);
        if (listed.length === 0) seen.unchanged++;
        for (const at of INSTANTS) {
          const truth = bruteForce(edited, user, operation, at);
          const soFar = listed.filter((row) => row.at <= at);
          const place = `${user} ${operation} at ${new Date(at).toISOString()}`;
          if (truth.differs) expect(soFar, `${place} is listed`).not.toEqual([]);
          if (truth.differsBeyondSessions)
            expect(
              soFar.filter(({ sessionsOnly }) => !sessionsOnly),
              `${place} is not folded`,
            ).not.toEqual([]);
          for (const { effect } of listed.filter((row) => row.at === at)) {
            if (effect === "gained") expect(truth.wasPossible, `${place} is new`).toBe(false);
            if (effect === "lost") expect(truth.isPossible, `${place} is gone`).toBe(false);
          }
        }
      }
    }
  });
  fc.assert(law, { seed: 8, numRuns: 600 });
  for (const [kind, times] of Object.entries(seen)) expect(times, kind).toBeGreaterThan(20);
});
