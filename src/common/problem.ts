/** Something that kept a run from reading all it was given. An error makes the answer incomplete. */
export interface Problem {
  readonly path: string;
  readonly line?: number;
  readonly severity: "error" | "warning";
  readonly message: string;
}

/** A mistake in the command line or configuration. Its message is all that the user sees. */
export class UsageError extends Error {
  constructor(
    message: string,
    readonly path = "",
    readonly line?: number,
    /** Further lines, such as a list to choose from. */
    readonly details: readonly string[] = [],
  ) {
    super(message);
  }
}

export function hasErrors(problems: readonly Problem[]): boolean {
  return problems.some((problem) => problem.severity === "error");
}

/** Trouble in a file that nobody asked about matters only where it hides something about the files that they did. */
export function asContextProblem(problem: Problem): Problem[] {
  if (problem.severity === "warning") return [];
  return [{ ...problem, severity: "warning", message: `${problem.message} (this file was needed to resolve names)` }];
}

/** By code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function sortProblems(problems: readonly Problem[]): Problem[] {
  return problems.toSorted(
    (a, b) => compareText(a.path, b.path) || (a.line ?? 0) - (b.line ?? 0) || compareText(a.message, b.message),
  );
}

const SYSTEM_CAUSES: Partial<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  ELOOP: "the links form a loop",
  ENOSPC: "the disk is full",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EROFS: "the file system is read-only",
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

/** What went wrong, in words and without a stack. */
export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}
