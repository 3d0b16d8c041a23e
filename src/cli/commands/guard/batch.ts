/** `guard --batch`: a request on each line of standard input, answered on a line of standard output. */
import { UsageError, causeOf, errorCode, type Problem } from "../../../common/problem.js";
import { suggestion } from "../../../common/suggestion.js";
import { guard, type GuardOptions } from "../../../project/guard/guard.js";
import { guardBody } from "../../../report/guard/json.js";
import { jsonText } from "../../../report/json.js";
import type { FileSystem } from "../../../workspace/files/file-system.js";
import { Outputs } from "../../../workspace/outputs.js";

const KEYS = ["id", "old", "new", "oldText", "newText", "task", "allow", "ignore", "keepAsserts"];
const MAX_LINE_BYTES = 128 * 1024 * 1024;
const NEWLINE = 10;
const UTF8 = new TextDecoder("utf-8", { fatal: true });

/** `defaults` apply where a line does not say otherwise. Returns the problem that ended the output early, if any. */
export async function answerLines(disk: FileSystem, defaults: GuardOptions): Promise<Problem[]> {
  process.stdout.on("error", () => undefined);
  for await (const line of linesOf(process.stdin)) {
    if (line?.every((byte) => byte <= 32)) continue;
    const answer = jsonText(await answerTo(line, disk, defaults));
    const error = await new Promise((resolve) => process.stdout.write(answer, resolve));
    if (error == null) continue;
    return errorCode(error) === "EPIPE"
      ? []
      : [{ path: "", severity: "error", message: `cannot write the output: ${causeOf(error)}` }];
  }
  return [];
}

/** Yields `undefined` for a line that is too long to keep. */
async function* linesOf(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer | undefined> {
  let parts: Buffer[] = [];
  let length = 0;
  const finish = (): Buffer | undefined => {
    const line = length > MAX_LINE_BYTES ? undefined : Buffer.concat(parts);
    [parts, length] = [[], 0];
    return line;
  };
  for await (const chunk of input) {
    for (let start = 0; start < chunk.length;) {
      const newline = chunk.indexOf(NEWLINE, start);
      const end = newline < 0 ? chunk.length : newline + 1;
      if ((length += end - start) <= MAX_LINE_BYTES) parts.push(chunk.subarray(start, end));
      if (newline >= 0) yield finish();
      start = end;
    }
  }
  yield finish();
}

async function answerTo(line: Buffer | undefined, disk: FileSystem, defaults: GuardOptions): Promise<object> {
  let id: unknown = null;
  try {
    const request = parseRequest(line);
    id = request.id ?? null;
    const report = await guard({ disk, outputs: new Outputs(disk) }, optionsOf(request, defaults));
    const { verdict, changes, files } = guardBody(report);
    return { id, verdict, changes, files: report.areFolders ? files : undefined, problems: report.problems };
  } catch (error) {
    const {
      path,
      line: number,
      message,
    } = error instanceof UsageError ? error : new UsageError(`internal error: ${causeOf(error)}`);
    return { id, verdict: "error", changes: [], problems: [{ path, line: number, severity: "error", message }] };
  }
}

function parseRequest(line: Buffer | undefined): Record<string, unknown> {
  if (!line) throw new UsageError("the line is longer than 128 MB");
  let request: unknown;
  try {
    request = JSON.parse(UTF8.decode(line));
  } catch (error) {
    throw new UsageError(`the line is not JSON: ${causeOf(error)}`);
  }
  if (typeof request !== "object" || request === null || Array.isArray(request))
    throw new UsageError("the line is not a JSON object");
  return request as Record<string, unknown>;
}

function optionsOf(request: Record<string, unknown>, defaults: GuardOptions): GuardOptions {
  const unknown = Object.keys(request).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) throw new UsageError(`there is no key \`${unknown}\`${suggestion(unknown, KEYS)}`);
  const text = (key: string): string | undefined => {
    const value = request[key] ?? undefined;
    if (value === undefined || typeof value === "string") return value;
    throw new UsageError(`\`${key}\` must be a string`);
  };
  const list = (key: string): string[] | undefined => {
    const value = request[key] ?? undefined;
    const entries: unknown[] | undefined = value === undefined ? undefined : [value].flat();
    if (!entries || entries.every((entry) => typeof entry === "string")) return entries;
    throw new UsageError(`\`${key}\` must be a list of strings`);
  };
  const keepAsserts = request.keepAsserts ?? defaults.keepAsserts;
  if (keepAsserts !== undefined && typeof keepAsserts !== "boolean")
    throw new UsageError("`keepAsserts` must be true or false");
  return {
    ...defaults,
    old: text("old"),
    new: text("new"),
    oldText: text("oldText"),
    newText: text("newText"),
    tasks: list("task") ?? defaults.tasks,
    allow: list("allow") ?? defaults.allow,
    ignore: list("ignore") ?? defaults.ignore,
    keepAsserts,
  };
}
