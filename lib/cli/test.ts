import { outcomeInWords, runPolicyTests } from "../analysis/simulation/policy-tests";
import { EXIT, loadEngine, printJson, printLines, type DocumentFlags } from "./files";

export async function test(file: string, options: DocumentFlags & { json?: boolean }): Promise<number> {
  const tests = runPolicyTests(await loadEngine(file, options));
  const failed = tests.filter(({ passed }) => !passed).length;
  const passed = tests.length - failed;
  if (options.json) await printJson({ passed, failed, tests });
  else {
    const lines = tests.map(({ name, passed, expected, actual }) =>
      passed ? `ok    ${name}` : `FAIL  ${name}: expected ${outcomeInWords(expected)}, got ${outcomeInWords(actual)}`,
    );
    await printLines([...lines, `${passed} passed, ${failed} failed`]);
  }
  if (tests.length === 0) console.error(`${file} has no tests.`);
  return failed > 0 ? EXIT.findings : EXIT.done;
}
