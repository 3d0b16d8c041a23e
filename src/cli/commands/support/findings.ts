import type { Problem } from "../../../common/problem.js";
import { renderFindings } from "../../../report/findings/formats.js";
import type { FindingsReport, Surroundings } from "../../../report/findings/report.js";
import type { FileSystem } from "../../../workspace/files/file-system.js";
import { Repository } from "../../../workspace/git/repository.js";
import { leadsOut } from "../../../workspace/paths.js";
import type { Outcome } from "./command.js";

/** The outcome of a command that reports findings, in any of `FINDING_FORMATS`. */
export function findingsOutcome(disk: FileSystem, report: FindingsReport, failed: boolean): Outcome {
  const problems = [...report.problems];
  const tell = (problem: Problem): void => void problems.push(problem);
  return {
    render: (format, style) => renderFindings(report, format, style, { ...repositoryView(disk), tell }),
    problems,
    failed,
  };
}

/** Outside a git repository, the root stands for one. */
function repositoryView(disk: FileSystem): Omit<Surroundings, "tell"> {
  const { root } = disk;
  const top = Repository.around(disk, ".")?.top ?? ".";
  const known = new Map<string, string>();
  const pathOf = (path: string): string => {
    // GitHub shows nothing that is reported through a link.
    const real = known.get(path) ?? root.within(top, disk.realPath(path));
    known.set(path, real);
    return leadsOut(real) ? root.within(top, path) : real;
  };
  return { root: root.absolute(top), pathOf };
}
