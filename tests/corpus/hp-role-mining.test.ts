import { expect, test } from "vitest";
import { parsePolicy } from "../../lib/policy/document/read";
import { corpusFile } from "../support/corpus";
import { grantedBy } from "../support/mining";
import { textOf } from "../support/policies";
import { runCommand } from "../support/processes";

const FEWEST_KNOWN = { hc: 14, domino: 20, fire1: 64, fire2: 10, apj: 453, americas_small: 178 };

test.each(Object.entries(FEWEST_KNOWN))(
  "%s is given exactly by %i roles, which is proven minimal",
  async (name, fewest) => {
    const file = corpusFile("hp-role-mining", `${name}.txt`);
    const { stdout, stderr } = await runCommand(["mine", file]);
    const policy = parsePolicy(stdout);
    const pairs = textOf(file).trim().split("\n");
    expect(grantedBy(policy)).toEqual(pairs.map((line) => `${line.trim().replace(/\s+/, " ")} access`).sort());
    expect(policy.role.size).toBe(fewest);
    expect(stderr).toContain("This is proven minimal");
  },
);
