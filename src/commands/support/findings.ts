import type { Problem } from "../../analysis/problem.js";
import { renderFindings } from "../../report/findings/formats.js";
import type { FindingsReport } from "../../report/findings/report.js";
import { findRepository } from "../../workspace/repository.js";
import type { Outcome } from "./command.js";

/** The outcome of a command that reports findings, in any of `FINDING_FORMATS`. */
export function findingsOutcome(report: FindingsReport, failed: boolean): Outcome {
  const problems = [...report.problems];
  const tell = (problem: Problem): void => void problems.push(problem);
  return {
    render: (format, style) => renderFindings(report, format, style, { ...findRepository(), tell }),
    problems,
    failed,
  };
}
