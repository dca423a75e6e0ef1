import { outcomeInWords, runPolicyTests } from "../analysis/policy-tests";
import { EXIT, loadEngine, printJson, printLines } from "./files";

export async function test(file: string, options: { json?: boolean }): Promise<number> {
  const tests = runPolicyTests(await loadEngine(file));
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
