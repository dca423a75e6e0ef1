import { expect, test } from "vitest";
import { policyFromAbac } from "../../lib/formats/abac";
import { allowedTriples } from "../support/abac";
import { textOf, thrownBy } from "../support/policies";

test("each operator means what ABAC Lab means, and a missing attribute fails its test", () => {
  expect(allowedTriples(policyFromAbac(textOf("tests/fixtures/library.abac")))).toEqual([
    "007, ledger, read",
    "ada, atlas, mend",
    "ada, atlas, shelve",
    "ada, ledger, shelve",
    "ada, novel, mend",
    "ada, novel, read",
    "bo, atlas, borrow",
    "bo, atlas, renew",
    "bo, ledger, read",
    "bo, novel, borrow",
    "zoé, novel, mend",
    "zoé, novel, shelve",
  ]);
});

test("all faulty lines are reported with their places", () => {
  expect(
    thrownBy(() => policyFromAbac("userAtrib(a)\r\n# fine\r\nrule(a = b; ; {x}; )\r\nuserAttrib(a, b={c")).problems,
  ).toMatchObject([
    { line: 1, column: 1, message: expect.stringMatching(/Did you mean "userAttrib"/) },
    { line: 3, column: 8 },
    { line: 4, column: 19, message: expect.stringMatching(/the line ends/) },
  ]);
});

test("an attribute that is both a set and a single value is refused", () => {
  expect(thrownBy(() => policyFromAbac("userAttrib(a, x=1)\nuserAttrib(b, x={1})")).problems).toMatchObject([
    { line: 2 },
  ]);
});
