/** The problems of many commits, each told once. */
import { sortProblems, type Problem } from "../../common/problem.js";
import { counted } from "../../report/terminal.js";

const SHORT_ID = 8;

export class PastProblems {
  private readonly errors = new Map<string, { first: Problem; commits: Set<string> }>();
  private warnings: readonly Problem[] = [];

  /** Commits come oldest first. Only the last one's warnings are kept, since no one can mend the others'. */
  add(commit: string, problems: readonly Problem[]): void {
    this.warnings = problems.filter(({ severity }) => severity !== "error");
    for (const problem of problems.filter(({ severity }) => severity === "error")) {
      const key = `${problem.path}\0${problem.message}`;
      const known = this.errors.get(key) ?? { first: problem, commits: new Set<string>() };
      known.commits.add(commit.slice(0, SHORT_ID));
      this.errors.set(key, known);
    }
  }

  all(): Problem[] {
    const errors = Array.from(this.errors.values(), ({ first, commits }) => {
      const [id = ""] = commits;
      const later = commits.size > 1 ? ` and ${counted(commits.size - 1, "later commit")}` : "";
      return { ...first, message: `at ${id}${later}: ${first.message}` };
    });
    return sortProblems([...errors, ...this.warnings]);
  }
}
