/** Our own syntax tree, as `parse --verus` shows it. */
import type { Region } from "../engine/finding.js";
import type { Range } from "../syntax/tokens.js";
import { JsonList, jsonPieces, jsonText } from "./json.js";
import { asLines, counted, numeral, omissionsNotice, printable, type Omissions, type Style } from "./terminal.js";

interface ListedNode extends Range {
  readonly kind: string;
  readonly depth: number;
  readonly text: string | undefined;
}

interface ParsedFile {
  readonly path: string;
  readonly value: {
    readonly errors: readonly (Region & { readonly message: string })[];
    /** Each node before its children. */
    readonly nodes: readonly ListedNode[] | undefined;
  };
}

export interface VerusParseReport extends Omissions {
  readonly files: readonly ParsedFile[];
}

/** Deeper nodes are indented no further, or a long chain of operators would take quadratic space. */
const MAX_INDENT = 60;

export function renderVerusParse(report: VerusParseReport, format: string, style: Style): string | Iterable<string> {
  const { files, problems } = report;
  if (format === "json") return jsonPieces({ files: JsonList.ofWritten(files, fileJson) }, problems);
  if (format === "short") return asLines(files.flatMap(errorLines));
  const listing = files.flatMap((file) => {
    const { nodes } = file.value;
    return [...(nodes ? [style.bold(printable(file.path)), ...nodes.map(nodeLine)] : []), ...errorLines(file)];
  });
  const broken = files.filter(({ value }) => value.errors.length > 0).length;
  const total = `${numeral(broken)} of ${counted(files.length, "file")} with errors in the tree.`;
  return asLines([...listing, total, ...omissionsNotice(report, style)]);
}

function errorLines({ path, value }: ParsedFile): string[] {
  return value.errors.map(({ line, column, message }) =>
    printable(`${path}:${line}:${column}: warning[parse]: ${message}`),
  );
}

function nodeLine({ kind, start, end, depth, text }: ListedNode): string {
  const source = text === undefined ? "" : ` ${printable(text.replace(/\s+/g, " "))}`;
  return `${"  ".repeat(Math.min(depth, MAX_INDENT))}${kind} ${start}..${end}${source}`;
}

function fileJson({ path, value: { errors, nodes } }: ParsedFile): string {
  const head = jsonText({ path, errors }).trimEnd();
  return nodes ? `${head.slice(0, -1)},"tree":${treeJson(nodes)}}` : head;
}

/** Written by hand, since `JSON.stringify` recurses and a tree can have any depth. */
function treeJson(nodes: readonly ListedNode[]): string {
  const pieces = nodes.map(({ kind, start, end, depth }, index) => {
    const next = nodes[index + 1];
    const closed = depth + 1 - (next?.depth ?? 0);
    return `{"kind":"${kind}","start":${start},"end":${end},"children":[${"]}".repeat(closed)}${next && closed > 0 ? "," : ""}`;
  });
  return pieces.join("");
}
