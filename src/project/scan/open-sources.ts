/** Opens sources on this thread, for a caller that needs the tokens of many at once. */
import type { SourceFile } from "../../syntax/source-file.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { scanOf, type Scan } from "./scan.js";
import { openSource, sourceResult, type SourceInput } from "./source-task.js";
import { attempt } from "./task.js";

export interface OpenOptions {
  /** The path that a source shows. */
  readonly labelOf?: (path: string) => string;
  /** A source to reuse if its text is the same. */
  readonly twinOf?: (path: string) => SourceFile | undefined;
}

export function openSources(
  fileSystem: FileSystem,
  inputs: readonly SourceInput[],
  { labelOf = (path) => path, twinOf }: OpenOptions,
): Scan<SourceFile> {
  fileSystem.prefetch?.(inputs.map(({ path }) => path));
  const open = ({ path, dialect }: SourceInput): SourceFile => {
    const { text } = fileSystem.read(path);
    const twin = twinOf?.(path);
    return twin && isSameText(twin.text, text) ? twin : openSource({ path: labelOf(path), text, dialect });
  };
  const attempts = inputs.map((input) =>
    attempt(() => {
      const source = open(input);
      return sourceResult(source, source);
    }),
  );
  return scanOf(inputs, attempts);
}

/** git may convert line ends on checkout, and rustc reads both kinds alike. */
function isSameText(a: string, b: string): boolean {
  return a === b || a.replaceAll("\r\n", "\n") === b.replaceAll("\r\n", "\n");
}
