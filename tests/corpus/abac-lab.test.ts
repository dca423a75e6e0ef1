import { expect, test } from "vitest";
import { parsePolicy } from "../../lib/policy/document/read";
import { allowedTriples } from "../support/abac";
import { corpusFile } from "../support/corpus";
import { textOf } from "../support/policies";
import { runCommand } from "../support/processes";

test.each(["university", "healthcare", "edocument"])("%s allows exactly its published list", async (name) => {
  const { stdout } = await runCommand(["convert", "--from", "abac", corpusFile("abac-lab", `${name}.abac`)]);
  const published = textOf(corpusFile("abac-lab", `${name}.allowed.txt`))
    .trim()
    .split(/\r?\n/);
  expect(allowedTriples(parsePolicy(stdout))).toEqual(published.sort());
});
