/**
 * A folder of sources that answers questions, and keeps what it worked out until a text that this used changes.
 * The code of each question is loaded when it is first asked, which keeps start-up short.
 */
import type { ReadingReport } from "../report/audit/report.js";
import type { AxiomsReport } from "../report/axioms/report.js";
import type { CountReport } from "../report/counts/report.js";
import type { DiffReport } from "../report/diff/report.js";
import type { HistoryReport } from "../report/history/report.js";
import type { HolesReport } from "../report/holes/report.js";
import type { PageReport } from "../report/html/data.js";
import type { TrustReport } from "../report/trust/report.js";
import type { FileSystem } from "../workspace/files/file-system.js";
import { Memory } from "../workspace/files/memory.js";
import { Outputs } from "../workspace/outputs.js";
import { Cache } from "./cache.js";
import type { Environment } from "./environment.js";
import type { SourceOptions } from "./options.js";
import type { AuditOptions } from "./questions/audit.js";
import type { CountOptions } from "./questions/count.js";
import type { DiffOptions } from "./questions/diff.js";
import type { HistoryOptions } from "./questions/history.js";
import type { HolesOptions } from "./questions/holes.js";
import type { PageOptions } from "./questions/page.js";
import type { Review, ReviewOptions } from "./questions/review.js";
import type { TrustOptions } from "./questions/trust.js";
import type { FileVerdicts, VerdictOptions } from "./questions/verdicts.js";

export type Question<Options, Answer> = (environment: Environment, options: Options) => Promise<Answer>;

export class Project {
  private readonly outputs: Outputs;
  private readonly cache = new Cache();
  /** In place of what the file system holds, by real path. */
  private readonly texts = new Map<string, string>();
  /** The files and folders that changed since the last question began. */
  private changes: Set<string> | "all" = new Set();
  private readonly answers = new Map<string, Map<string, Promise<unknown>>>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly host: Partial<Pick<Environment, "outputs" | "progress">> = {},
  ) {
    this.outputs = host.outputs ?? new Outputs(fileSystem);
  }

  /** Replaces a file's text, or adds a file. With `undefined`, the file system's own text applies again. */
  setText(path: string, text: string | undefined): void {
    const real = this.fileSystem.realPath(path);
    if (text === this.texts.get(real)) return;
    if (text === undefined) this.texts.delete(real);
    else this.texts.set(real, text);
    this.refresh([real]);
  }

  /** Announces that these files or folders changed in the file system; without paths, that any may have. */
  refresh(paths?: readonly string[]): void {
    this.answers.clear();
    if (!paths) this.changes = "all";
    for (const path of paths ?? []) {
      if (this.changes !== "all")
        this.changes.add(this.fileSystem.realPath(path)).add(this.fileSystem.root.relative(path));
    }
  }

  review(options: ReviewOptions = {}): Promise<Review> {
    const answer = this.ask(async () => (await import("./questions/review.js")).review, "review", options);
    // Writing a baseline is no question to remember, and changes the answers to others.
    if (options.baselineAction !== undefined) this.refresh([]);
    return answer;
  }

  holes(options: HolesOptions = {}): Promise<HolesReport> {
    return this.ask(async () => (await import("./questions/holes.js")).holes, "holes", options);
  }

  trust(options: TrustOptions = {}): Promise<TrustReport> {
    return this.ask(async () => (await import("./questions/trust.js")).trust, "trust", options);
  }

  /** The trust of one file's functions. It is much quicker than `trust`, since it follows only what they reach. */
  verdicts(options: VerdictOptions): Promise<FileVerdicts | undefined> {
    return this.ask(async () => (await import("./questions/verdicts.js")).verdicts, "verdicts", options);
  }

  audit(options: AuditOptions = {}): Promise<ReadingReport> {
    return this.ask(async () => (await import("./questions/audit.js")).audit, "audit", options);
  }

  /** Whether the new version trusts more than the old. A revision or the index may change unannounced, so no answer is kept. */
  diff(options: DiffOptions): Promise<DiffReport> {
    return this.run(async (environment) => (await import("./questions/diff.js")).diff(environment, options));
  }

  axioms(options: SourceOptions = {}): Promise<AxiomsReport> {
    return this.ask(async () => (await import("./questions/axioms.js")).axioms, "axioms", options);
  }

  count(options: CountOptions): Promise<CountReport> {
    return this.ask(async () => (await import("./questions/count.js")).count, "count", options);
  }

  /** The answer is not kept, since a commit changes it without changing any file. */
  history(options: HistoryOptions = {}): Promise<HistoryReport> {
    return this.run(async (environment) => (await import("./questions/history.js")).history(environment, options));
  }

  /** What the HTML page shows. */
  page(options: PageOptions = {}): Promise<PageReport> {
    return this.ask(async () => (await import("./questions/page.js")).page, "page", options);
  }

  /**
   * Does work on the texts as they are when it begins, with the project's cache. Pieces of work take turns, so that
   * none sees the texts or the cache change.
   */
  run<Result>(work: (environment: Environment) => Promise<Result>): Promise<Result> {
    const result = this.queue.then(() => work(this.snapshot()));
    this.queue = result.catch(() => undefined);
    return result;
  }

  private ask<Options, Answer>(
    load: () => Promise<Question<Options, Answer>>,
    name: string,
    options: Options,
  ): Promise<Answer> {
    const byOptions = this.answers.get(name) ?? new Map<string, Promise<unknown>>();
    const key = JSON.stringify(options);
    const answer = byOptions.get(key) ?? this.run(async (environment) => (await load())(environment, options));
    this.answers.set(name, byOptions.set(key, answer));
    return answer as Promise<Answer>;
  }

  private snapshot(): Environment {
    const { fileSystem, texts, cache, changes, outputs } = this;
    const changed = changes === "all" ? [] : [...changes];
    // A link that now leads elsewhere is listed under a path that has changed, whatever its real path is.
    const isChanged = (path: string): boolean =>
      [path, fileSystem.realPath(path)].some((name) => changed.some((each) => fileSystem.root.contains(each, name)));
    if (changes === "all" || changes.size > 0) cache.forget(changes === "all" ? () => true : isChanged);
    this.changes = new Set();
    const disk = texts.size === 0 ? fileSystem : new Memory(fileSystem, texts);
    return { disk, outputs, cache, progress: this.host.progress };
  }
}
