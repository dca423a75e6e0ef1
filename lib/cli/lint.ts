import { FINDING_KINDS } from "../analysis/lint/finding";
import { lintInSteps } from "../analysis/lint/lint";
import { count } from "../base/text/phrases";
import { finish } from "../base/work";
import { EXIT, loadEngine, printJson, printLines, type DocumentFlags } from "./files";

export async function lint(file: string, options: DocumentFlags & { at?: string; json?: boolean }): Promise<number> {
  const engine = await loadEngine(file, options);
  const findings = finish(lintInSteps(engine, engine.clock())).map((finding) => ({
    ...finding,
    why: FINDING_KINDS[finding.kind].why,
  }));
  if (options.json) await printJson({ findings });
  else if (findings.length > 0)
    await printLines(findings.map(({ kind, message, why }) => `${kind}: ${message}\n  ${why}`));
  console.error(`${count(findings.length, "finding")}.`);
  return findings.length > 0 ? EXIT.findings : EXIT.done;
}
