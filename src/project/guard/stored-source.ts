/** A source that has been read once, and is read again when it is compared, unless there was room to keep it. */
import { createHash } from "node:crypto";
import { UsageError } from "../../common/problem.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { openSource } from "../scan/source-task.js";

/** git may convert line ends on checkout, and rustc reads both kinds alike. */
export function digestOf(text: string): string {
  return createHash("sha256").update(text.replaceAll("\r\n", "\n")).digest("base64");
}

export class StoredSource {
  private readonly label: string;
  readonly dialect: SourceFile["dialect"];
  private kept: SourceFile | undefined;

  constructor(
    source: SourceFile,
    readonly digest: string,
    private readonly readText: () => string,
    keeps: boolean,
  ) {
    this.label = source.path;
    this.dialect = source.dialect;
    this.kept = keeps ? source : undefined;
  }

  /** Hands the source over, so that it can be collected once the caller is done. */
  take(): SourceFile {
    const { kept, label, dialect } = this;
    this.kept = undefined;
    if (kept) return kept;
    const text = this.readText();
    if (digestOf(text) !== this.digest) throw new UsageError("changed while it was being compared", label);
    return openSource({ path: label, text, dialect });
  }
}
