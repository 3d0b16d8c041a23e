/** Puts into words what the compiler reads and a run could not. */
import { posix } from "node:path";
import type { FileRequest } from "../../semantic/names/file-requests.js";
import { asContextProblem, type Problem } from "../../common/problem.js";
import type { BrokenLink, FoundLink, ModuleGraph } from "../../workspace/crates/follow-modules.js";

export interface RunScope {
  readonly nameOf: (path: string) => string;
  /**
   * Why a file was read: to report on it and its modules (`crate`), to report on it alone (`file`), to resolve names
   * (`context`), or only to find further files (`none`).
   */
  readonly roleOf: (path: string) => "crate" | "file" | "context" | "none";
  readonly isExcluded: (path: string, from: string) => boolean;
  /** Whether the file lies in a package of which no target compiles it. */
  readonly isOutsideTargets: (path: string) => boolean;
}

const ROOT_NAMES = new Set(["lib.rs", "main.rs"]);

export class UnreadCode {
  /** One for each `mod` or `include!` that leads to no file. */
  readonly problems: Problem[];
  private readonly askers = new Map<string, FoundLink>();
  private readonly missing: readonly { path: string; folder: string | undefined; isError: boolean }[];

  constructor(
    graph: ModuleGraph,
    private readonly scope: RunScope,
  ) {
    for (const links of graph.links.values()) {
      for (const link of links) if (!this.askers.has(link.to) || holdsItems(link)) this.askers.set(link.to, link);
    }
    const broken = graph.broken.filter(({ request }) => request.necessity !== "speculative" || request.kind !== "mod");
    const described = broken.flatMap((link) => this.describe(link).map((problem) => ({ link, problem })));
    // A file that two crates share is visited twice, and the error outranks the warning.
    const byPlace = new Map(
      described
        .toSorted((a, b) => Number(a.problem.severity === "error") - Number(b.problem.severity === "error"))
        .map(({ link, problem }) => [[link.from, link.request.start, link.candidates[0]?.path].join("\0"), problem]),
    );
    this.problems = [...byPlace.values()];
    this.missing = described.flatMap(({ link, problem }) =>
      link.candidates.map(({ path }, index) => ({
        path: scope.nameOf(path),
        folder: index > 0 ? posix.dirname(scope.nameOf(path)) : undefined,
        isError: problem.severity === "error",
      })),
    );
  }

  /** Whether a file that is not there may belong to a module that was not read, and so has not been deleted. */
  mayHold(path: string, { onlyErrors = false } = {}): boolean {
    // A missing module could name any file by `#[path]`.
    if (this.missing.some(({ isError }) => isError) && !onlyErrors) return true;
    return this.missing.some(
      ({ path: own, folder, isError }) =>
        (isError || !onlyErrors) && (path === own || (folder !== undefined && path.startsWith(`${folder}/`))),
    );
  }

  /** A problem in a file as the user should see it, given why the file was read and what asks for it. */
  readonly explain = (problem: Problem): Problem[] => {
    const role = this.scope.roleOf(problem.path);
    const asker = this.askers.get(problem.path);
    // An included expression is no list of items, and the readers of items complain about that.
    if (role === "none" || (problem.severity === "warning" && asker && !holdsItems(asker))) return [];
    const place = asker && `${spelling(asker.request)} at ${asker.from}:${asker.request.line}`;
    const isUnreadable = place !== undefined && problem.severity === "error" && problem.line === undefined;
    const explained = isUnreadable ? { ...problem, message: `${problem.message} (asked for by ${place})` } : problem;
    return role === "context" ? asContextProblem(explained) : [explained];
  };

  private describe({ from, request, candidates, isConditional, origin }: BrokenLink): Problem[] {
    const { scope } = this;
    const role = scope.roleOf(from);
    const paths = candidates.map(({ path }) => scope.nameOf(path));
    if (role === "none" || paths.some((path) => scope.isExcluded(path, from))) return [];
    const isStray = scope.isOutsideTargets(origin) && !ROOT_NAMES.has(posix.basename(origin));
    const isCompiled = paths.length > 0 && !isConditional && !isStray;
    if (role === "context" && !isCompiled) return [];
    const aside = isStray
      ? "; no cargo target compiles this"
      : isConditional
        ? `; ${gateOf(request)} may leave it out`
        : "";
    const cause = paths.length > 0 ? `there is no ${paths.join(" or ")}${aside}` : whyUnknown(request);
    const severity = isCompiled && role === "crate" ? "error" : "warning";
    return [{ path: from, line: request.line, severity, message: `${spelling(request)} was not read: ${cause}` }];
  }
}

function holdsItems({ request }: FoundLink): boolean {
  return request.kind === "mod" || request.isItem;
}

function spelling(request: FileRequest): string {
  return request.kind === "mod" ? `\`mod ${request.name}\`` : "`include!`";
}

function gateOf({ necessity }: FileRequest): string {
  return necessity === "macro-argument" || necessity === "speculative" ? "the macro around it" : "a `cfg`";
}

function whyUnknown(request: FileRequest): string {
  return request.kind === "include" && request.base === "build-output"
    ? `a build script writes its file, $OUT_DIR${request.path}`
    : "only the compiler can work out its path";
}
