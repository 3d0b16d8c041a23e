/** Reads what one test program prints. Rust's test harness has no stable format for machines. */
import { onOneLine, startOf, type Diagnostic, type Place } from "./messages.js";

export interface TestCounts {
  passed: number;
  failed: number;
  ignored: number;
}

const TEST_FAILURE = "test-failure";
const MAX_DETAIL = 1000;

const RESULT = /^test result: \w+\. (\d+) passed; (\d+) failed; (\d+) ignored;/gm;
const FAILED_NAMES = /^failures:\n((?: {4}.+\n)+)\ntest result: FAILED/gm;
const CAPTURE_HEADING = /^---- (.+) stdout ----$/m;
const PANIC = /^thread '.*' (?:\(\d+\) )?panicked at (.+):(\d+):(\d+):$/gm;
const MISSING_PANIC = /^note: test did not panic as expected at (.+):(\d+):(\d+)$/m;
const DOCTEST_NAME = /^(.+?) - .*\(line (\d+)\)/;
const END_OF_DETAIL = /^(?:note: run with `RUST_BACKTRACE|stack backtrace:|failures:$)/m;

/** `root` is the target's root file, where a failure is shown if it names no place. */
export function readTestOutput(stdout: string, root: string): { counts: TestCounts; failures: Diagnostic[] } {
  const text = stdout.replaceAll("\r\n", "\n");
  const counts = { passed: 0, failed: 0, ignored: 0 };
  for (const [, passed, failed, ignored] of text.matchAll(RESULT)) {
    counts.passed += Number(passed);
    counts.failed += Number(failed);
    counts.ignored += Number(ignored);
  }
  const parts = text.split(CAPTURE_HEADING);
  const captured = new Map<string | undefined, string | undefined>();
  for (let index = 1; index < parts.length; index += 2) captured.set(parts[index], parts[index + 1]);
  const names = [...text.matchAll(FAILED_NAMES)].flatMap(([, list = ""]) => list.trimEnd().split("\n"));
  const failures = names.map((name) => failureOf(name.trim(), captured.get(name.trim()) ?? "", root));
  return { counts, failures };
}

export function testFailure(message: string, places: readonly Place[]): Diagnostic {
  const shown = message.length > MAX_DETAIL ? `${message.slice(0, MAX_DETAIL)}…` : message;
  return { code: TEST_FAILURE, severity: "error", message: shown, help: "", places, related: [] };
}

function failureOf(name: string, output: string, root: string): Diagnostic {
  // Earlier panics were caught, or were those of other threads.
  const panic = [...output.matchAll(PANIC)].at(-1);
  const [detail = ""] = output.slice(panic ? panic.index + panic[0].length : 0).split(END_OF_DETAIL, 1);
  const [, path, line, column = 1] = DOCTEST_NAME.exec(name) ?? panic ?? MISSING_PANIC.exec(output) ?? [];
  const places = path === undefined ? [] : [{ path, line: Number(line), column: Number(column) }];
  const said = onOneLine(detail);
  return testFailure(`test \`${name}\` failed${said && `: ${said}`}`, [...places, startOf(root)]);
}
