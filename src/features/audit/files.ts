/** Counts the lines to read in each file, and tells those that the project marks as trusted. */
import { append } from "../../common/append.js";
import { compareText } from "../../common/problem.js";
import type { Codebase, CodebaseFile } from "../../semantic/codebase.js";
import { sourceOf } from "../../semantic/sources.js";
import { symbolsFact } from "../../semantic/symbols/fact.js";
import { classOfLetter } from "../counts/lines/classes.js";
import { TRUSTED_ATTRIBUTE, classifyLines } from "../counts/lines/classify.js";
import type { FileReading, Lines } from "./model.js";

type Role = "theorems" | "assumptions" | "definitions";

function trustedLinesOf(source: ReturnType<typeof sourceOf>): Set<number> {
  return new Set(source.shared(classifyLines).trustedLines);
}

function hasTrustedAttribute(codebase: Codebase, file: CodebaseFile): boolean {
  if (!(symbolsFact.name in file.facts)) return false;
  const own = codebase.fact(symbolsFact, file);
  return [own, ...own.symbols].some(({ attributes }) => attributes?.includes(TRUSTED_ATTRIBUTE));
}

export class FileTally {
  readonly marksTrust: boolean;
  private readonly entries = new Map<string, { role: Role | undefined; lines: Lines }[]>();

  /** `isTrustedFile` is given if the configuration lists trusted files. `paths` are the files that may be counted. */
  constructor(
    private readonly codebase: Codebase,
    private readonly isTrustedFile: ((path: string) => boolean) | undefined,
    paths: Iterable<string>,
  ) {
    this.marksTrust =
      isTrustedFile !== undefined ||
      codebase.files.some((file) => hasTrustedAttribute(codebase, file)) ||
      [...new Set(paths)].some((path) => this.markedLines(path).size > 0);
  }

  /** Counts some lines, and returns them with whether they are trusted. Without a role, only the lines count. */
  add(lines: Lines, role?: Role): Lines & { trusted: boolean | undefined } {
    append(this.entries, lines.path, { role, lines });
    const trusted = this.codeLines(lines).every((line) => this.isTrusted(lines.path, line));
    return { ...lines, trusted: this.marksTrust ? trusted : undefined };
  }

  rows(): FileReading[] {
    const rows = [...this.entries].map(([path, entries]): FileReading => {
      const count = (wanted: Role): number => entries.filter(({ role }) => role === wanted).length;
      const lines = [...new Set(entries.flatMap((entry) => this.codeLines(entry.lines)))];
      return {
        path,
        theorems: count("theorems"),
        assumptions: count("assumptions"),
        definitions: count("definitions"),
        lines: lines.length,
        untrustedLines: this.marksTrust ? lines.filter((line) => !this.isTrusted(path, line)).length : undefined,
      };
    });
    return rows.sort((a, b) => compareText(a.path, b.path));
  }

  private codeLines({ path, line, endLine }: Lines): number[] {
    const all = Array.from({ length: endLine - line + 1 }, (_, index) => line + index);
    return all.filter((each) => !["blank", "comment"].includes(this.classOf(path, each)));
  }

  private classOf(path: string, line: number): string {
    const file = this.codebase.file(path);
    return file
      ? classOfLetter(
          sourceOf(file)
            .shared(classifyLines)
            .classes.charAt(line - 1),
        )
      : "other";
  }

  private markedLines(path: string): ReadonlySet<number> {
    const file = this.codebase.file(path);
    return file ? sourceOf(file).shared(trustedLinesOf) : new Set();
  }

  private isTrusted(path: string, line: number): boolean {
    if (this.isTrustedFile?.(path)) return true;
    const marked = this.markedLines(path);
    // The line counter marks only code, so a lone brace or attribute goes with the code before it.
    let nearest = line;
    while (marked.size > 0 && nearest > 1 && !marked.has(nearest) && this.classOf(path, nearest) === "other") nearest--;
    return marked.has(nearest);
  }
}
