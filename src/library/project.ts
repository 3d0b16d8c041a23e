/** The public face of `Project`. Its answers are the documents that `--format json` prints. */
import { resolve } from "node:path";
import { UsageError } from "../common/problem.js";
import { guard } from "../project/guard/guard.js";
import { Project as Questions } from "../project/project.js";
import { diffData } from "../report/diff/json.js";
import { findingsBody } from "../report/findings/json.js";
import { guardBody } from "../report/guard/json.js";
import { holesBody } from "../report/holes/json.js";
import { parsedDocument, type JsonDocument } from "../report/json.js";
import { trustBody } from "../report/trust/json.js";
import { Disk } from "../workspace/files/disk.js";
import type { FileSystem } from "../workspace/files/file-system.js";
import { Memory } from "../workspace/files/memory.js";
import { Root } from "../workspace/paths.js";
import type { DiffOptions, GuardOptions, ReviewOptions, SourceOptions, TrustOptions } from "./options.js";

export type ReviewResult = JsonDocument<ReturnType<typeof findingsBody>>;
export type HolesResult = JsonDocument<ReturnType<typeof holesBody>>;
export type TrustResult = JsonDocument<ReturnType<typeof trustBody>>;
export type GuardResult = JsonDocument<ReturnType<typeof guardBody>>;
export type DiffResult = JsonDocument<ReturnType<typeof diffData>>;

/** Texts in memory need a root to be relative to. Nothing is ever read from it. */
const MEMORY_ROOT = "/project";

/**
 * Sources that can be asked about again and again. A question reads only the files that changed since the last.
 * A file that cannot be read is among an answer's `problems`; bad options or a bad configuration reject the promise.
 */
export class Project {
  private readonly questions: Questions;

  private constructor(files: FileSystem) {
    this.questions = new Questions(files);
  }

  /** The files in a folder. Paths in options and answers are relative to it. */
  static open(folder: string): Project {
    const disk = new Disk(resolve(folder));
    if (!disk.isFolder(".")) throw new Error(`${folder}: no such folder`);
    return new Project(disk);
  }

  /** Texts by path, with no disk behind them. They may include a `Cargo.toml` and a `proofsweep.toml`. */
  static fromTexts(texts: Readonly<Record<string, string>> = {}): Project {
    return new Project(new Memory(new Root(resolve(MEMORY_ROOT)), Object.entries(texts)));
  }

  /** Replaces a file's text or adds a file, in memory only. With `undefined`, the file is again as it was opened. */
  setText(path: string, text: string | undefined): void {
    this.questions.setText(path, text);
  }

  /** Announces that these files or folders changed on disk; without paths, that any may have. */
  refresh(paths?: readonly string[]): void {
    this.questions.refresh(paths);
  }

  /** The findings of the rules, after waivers and the baseline. */
  async review(options: ReviewOptions = {}): Promise<ReviewResult> {
    const { select, extendSelect: extend, ignore, baseline, showSuppressed } = options;
    const asked = { ...sourcesOf(options), rules: { select, extend, ignore }, baseline, showSuppressed };
    const report = await explained(this.questions.review(asked));
    return parsedDocument(findingsBody(report), report.problems);
  }

  /** Every place where something is taken on trust. */
  async holes(options: SourceOptions = {}): Promise<HolesResult> {
    const report = await explained(this.questions.holes(sourcesOf(options)));
    return parsedDocument(holesBody(report), report.problems);
  }

  /** Each function's status, and the chains that lead from it to sites. */
  async trust(options: TrustOptions = {}): Promise<TrustResult> {
    const { of, with: crates, weights, kinds } = options;
    const report = await explained(this.questions.trust({ ...sourcesOf(options), of, with: crates, weights, kinds }));
    return parsedDocument(trustBody(report), report.problems);
  }

  /** Whether an edit changed only proofs, or solved its task. */
  async guard(options: GuardOptions): Promise<GuardResult> {
    const { task: tasks, ignore, keepAsserts } = options;
    const asked = { ...versionsOf(options), tasks, ignore, keepAsserts };
    const report = await explained(this.questions.run((environment) => guard(environment, asked)));
    return parsedDocument(guardBody(report), report.problems);
  }

  /** Whether a change trusts more. */
  async diff(options: DiffOptions): Promise<DiffResult> {
    const report = await explained(this.questions.diff(versionsOf(options)));
    return parsedDocument(diffData(report), report.problems);
  }
}

/** Only the documented options pass, so that no internal one becomes public by use. */
function sourcesOf({ paths, exclude, config, isolated, wrappers, jobs }: SourceOptions) {
  return { paths, exclude, config, isolated, wrappers, jobs };
}

function versionsOf(options: DiffOptions) {
  const { base, old, oldText, newText, allow } = options;
  return { ...sourcesOf(options), base, old, new: options.new, oldText, newText, allow };
}

/** A caller's mistake becomes a plain error, with its file and details in the message. */
async function explained<Answer>(answer: Promise<Answer>): Promise<Answer> {
  try {
    return await answer;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const { path, line, message, details } = error;
    const place = path === "" ? "" : `${path}${line === undefined ? "" : `:${line}`}: `;
    throw new Error([place + message, ...details].join("\n  "), { cause: error });
  }
}
