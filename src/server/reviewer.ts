/**
 * Keeps the reviews of the open files current. An edited file gets its own rules first. The rules that need the whole
 * crate, and the other open files, follow once the typing pauses.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import { isReviewed, isSource, reviewFile, withEarlierFindings, type FileReview } from "./reviews.js";
import type { OpenFile, Workspace } from "./workspace.js";

/** The connection takes a few turns of the event loop to read or write one message. */
const QUIET_TURNS = 10;
const PAUSE_MS = 200;

interface Entry {
  readonly review: FileReview;
  /** The workspace's revision for which the review is complete, if there is one. */
  readonly revision: number | undefined;
}

export class Reviewer {
  /** By URI. */
  private readonly entries = new Map<string, Entry>();
  /** The URIs of the files that were edited since their last review. */
  private readonly edited = new Set<string>();
  private editedDone: Promise<void> | undefined;
  private pause: NodeJS.Timeout | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly onReview: (file: OpenFile, review: FileReview, followsEdit: boolean) => void,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  schedule(edited?: string): void {
    for (const uri of this.entries.keys()) if (!this.workspace.fileAt(uri)) this.entries.delete(uri);
    if (edited !== undefined) {
      this.edited.add(edited);
      this.editedDone ??= this.reviewEdited();
    }
    clearTimeout(this.pause);
    this.pause = setTimeout(() => void this.reviewAll(), PAUSE_MS);
  }

  /** Other work waits for this, so that the edited files' diagnostics go first. */
  async afterEdited(): Promise<void> {
    while (this.editedDone) await this.editedDone;
  }

  /** It may lack what the rules that need the whole crate would now find. */
  async latest(uri: string): Promise<FileReview | undefined> {
    await this.afterEdited();
    const entry = this.entries.get(uri);
    if (!entry || entry.revision === this.workspace.revision) return entry?.review;
    // A change in another file may have made such a rule's fix wrong.
    const { findings, crateRules } = entry.review;
    const doubted = findings.map((each) => (crateRules.includes(each.rule) ? { ...each, fix: undefined } : each));
    return { ...entry.review, findings: doubted };
  }

  /** With all rules, for the present texts. */
  async complete(uri: string): Promise<FileReview | undefined> {
    for (;;) {
      await this.afterEdited();
      const file = this.workspace.fileAt(uri);
      if (!file || !isReviewed(file)) return undefined;
      const entry = this.entries.get(uri);
      if (entry?.revision === this.workspace.revision) return entry.review;
      await this.review(file, false);
    }
  }

  private async reviewEdited(): Promise<void> {
    await this.quiet();
    // A set's iterator also visits what is added on the way.
    for (const uri of this.edited) {
      this.edited.delete(uri);
      const file = this.workspace.fileAt(uri);
      if (file && isReviewed(file)) await this.review(file, true).catch(this.onFailure);
      await this.quiet();
    }
    this.editedDone = undefined;
  }

  /** Lets the connection write what is waiting, and read the edits that have already arrived. */
  private async quiet(): Promise<void> {
    for (let turns = 0; turns < QUIET_TURNS; turns++) {
      const { revision } = this.workspace;
      await nextTurn();
      if (revision !== this.workspace.revision) turns = 0;
    }
  }

  private async reviewAll(): Promise<void> {
    const { revision, openFiles } = this.workspace;
    for (const { document } of openFiles) {
      if (revision !== this.workspace.revision) return;
      await this.complete(document.uri).catch(this.onFailure);
      await this.quiet();
    }
  }

  /** The result is dropped if a change has superseded it in the meantime. */
  private async review(file: OpenFile, followsEdit: boolean): Promise<void> {
    const { workspace } = this;
    const { revision } = workspace;
    const { uri } = file.document;
    const earlier = this.entries.get(uri)?.review;
    const skipped = (followsEdit && earlier?.crateRules) || [];
    const sharesRun = !followsEdit && earlier?.crateRules.length !== 0;
    const found = await reviewFile(file, sharesRun ? this.openInCrateOf(file) : [file], skipped);
    const isCurrent = followsEdit ? !this.edited.has(uri) : revision === workspace.revision;
    if (!isCurrent || workspace.fileAt(uri)?.document !== file.document) return;
    const review = found.isPartial && earlier ? withEarlierFindings(found, earlier) : found;
    this.entries.set(uri, { review, revision: found.isPartial ? undefined : revision });
    this.onReview(file, review, followsEdit);
  }

  /** One run of the crate rules serves all of these. */
  private openInCrateOf(file: OpenFile): OpenFile[] {
    const { folder, path } = file;
    if (!isSource(file)) return [file];
    return this.workspace.openFiles.filter(
      (each) => each.folder === folder && isSource(each) && folder.homeOf(each.path).path === folder.homeOf(path).path,
    );
  }
}
