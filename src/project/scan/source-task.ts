import { getHeapStatistics } from "node:v8";
import { fileRequestsOf, type FileRequest } from "../../semantic/names/file-requests.js";
import type { Problem } from "../../common/problem.js";
import { lex } from "../../syntax/lexer.js";
import { HEAP_BYTES_PER_TOKEN } from "../../syntax/limits.js";
import { SourceFile, type Dialect } from "../../syntax/source-file.js";
import { readText, rejectPlaceholder } from "../../workspace/decode.js";
import { defineTask, type Task } from "./task.js";

const HEAP_LIMIT = getHeapStatistics().heap_size_limit;

export interface SourceInput {
  readonly path: string;
  /** In place of what the file system holds. */
  readonly text?: string | undefined;
  /** Where a thread reads the text, if it is not given. */
  readonly diskPath?: string | undefined;
  readonly dialect: Dialect;
}

export interface SourceResult<Value> {
  readonly value: Value;
  readonly requests: FileRequest[];
  readonly problems: Omit<Problem, "path">[];
}

export type SourceTask<Params, Value, Input = SourceInput> = Task<Input, Params, SourceResult<Value>>;

/** A task that reads, decodes, lexes and outlines a file before `work` sees it. */
export function defineSourceTask<Params, Value, Input extends SourceInput = SourceInput>(
  name: string,
  work: (file: SourceFile, params: Params, input: Input) => Value | Promise<Value>,
): SourceTask<Params, Value, Input> {
  return defineTask(name, async (input: Input, params: Params) => {
    const file = openSource(input);
    return sourceResult(file, await work(file, params, input));
  });
}

export function openSource({
  path,
  diskPath = path,
  text = readText(diskPath).text,
  dialect,
}: SourceInput): SourceFile {
  rejectPlaceholder(text);
  const tokens = lex(text);
  // Running out of heap would end the whole process, and with it the report on the other files.
  if (tokens.count * HEAP_BYTES_PER_TOKEN > HEAP_LIMIT)
    throw new Error("it is too large for Node's heap; raise `--max-old-space-size` in NODE_OPTIONS");
  return new SourceFile(path, text, dialect, tokens);
}

export function sourceResult<Value>(file: SourceFile, value: Value): SourceResult<Value> {
  const problems = file.problems.map(({ offset, ...problem }) => ({ line: file.lines.lineOf(offset), ...problem }));
  return { value, requests: file.shared(fileRequestsOf), problems };
}
