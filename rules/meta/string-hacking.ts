import * as v from "valibot";
import { fileRule, unquoted, wordsOf, type Node, type NodeOf, type SourceFile } from "../../src/rule-api.js";

const SEARCH = /^(?:r?find|contains|starts_with|ends_with|matches|match_indices)$/;
const SPLIT = /^r?split(?:_once)?$/;
const TRIM = /^(?:trim(?:_start|_end)?_matches|strip_(?:prefix|suffix))$/;
const CHARACTERS = /^(?:chars|char_indices|bytes|as_bytes)$/;
const BRACKET = /[<>(){}[\]]/;
const RUST_SYNTAX = /::|(?:^|[^\w ])\s*(?:pub|fn|impl|trait|struct|enum|mod|use|let|where|const|type|unsafe)(?:\s|$)/;
/** Calls that hand on the same text, or the same node. */
const PASS_THROUGH = new Set(["trim", "trim_start", "trim_end", "as_str", "as_ref", "clone", "to_owned", "unwrap"]);

export default fileRule({
  id: "string-hacking",
  group: "meta",
  house: true,
  summary: "Rust source that is taken apart as text, where a syntax tree should be used.",
  explanation: `For tools that analyse Rust. A search for \`"fn "\` also finds comments and strings, and misses other layouts.

On a value whose name ends in one of \`source-names\`, it reports a search for, or replacement of, Rust keywords or brackets, a split at \`::\`, trimming a bracket, and \`rfind\` with a closure. It also reports \`to_string()\` on a value whose name ends in one of \`node-names\`, and a \`depth\` counter that a loop over characters changes.`,
  help: "parse the code, and ask the syntax tree",
  example: {
    bad: 'pub fn has_function(source: &str) -> bool {\n    source.contains("fn ")\n}',
    good: "pub fn has_function(file: &syn::File) -> bool {\n    file.items.iter().any(|item| matches!(item, syn::Item::Fn(_)))\n}",
  },
  options: {
    "source-names": v.optional(
      v.pipe(v.array(v.string()), v.description("Last words of the names of values that hold source text.")),
      ["source", "src", "code", "text", "content", "body", "result", "line"],
    ),
    "node-names": v.optional(
      v.pipe(v.array(v.string()), v.description("Last words of the names of values that are syntax nodes.")),
      ["node", "syntax", "ast", "expr", "stmt"],
    ),
  },
  check({ file, options, report }) {
    for (const call of file.nodes("method-call")) {
      const { text: method, start, end } = call.name;
      const fault =
        method === "to_string" ? "turns a syntax node back into text" : textFault(method, call.arguments[0]);
      if (fault === undefined) continue;
      const receiver = valueName(call.receiver);
      const names = options[method === "to_string" ? "node-names" : "source-names"];
      if (isNamedLike(receiver, names)) report({ start, end, message: `\`${method}\` on \`${receiver}\` ${fault}` });
    }
    for (const statement of file.nodes("let")) {
      const { pattern, value } = statement;
      if (pattern.kind !== "binding-pattern" || !pattern.isMutable || value?.kind !== "literal") continue;
      const { text: name, start, end } = pattern.name;
      if (name.includes("depth") && /^0(?:_?[iu]\w+)?$/.test(value.text) && growsPerCharacter(file, statement, name))
        report({ start, end, message: `\`${name}\` counts brackets character by character` });
    }
  },
});

function textFault(method: string, argument: Node | undefined): string | undefined {
  if (method === "rfind" && argument?.kind === "closure") return "scans source text backwards";
  if (argument?.kind !== "literal") return undefined;
  const literal = argument.type === "char" ? argument.text.slice(1, -1) : unquoted(argument.text);
  // The braces of an escape or a template's placeholder are not Rust's.
  const value = literal.replace(/\{\w+\}/g, "");
  if (SPLIT.test(method)) return value === "::" ? "splits a path as text" : undefined;
  if (TRIM.test(method)) return BRACKET.test(value) ? "trims brackets from source text" : undefined;
  if (!BRACKET.test(value) && !RUST_SYNTAX.test(value)) return undefined;
  if (method === "replace" || method === "replacen") return "rewrites Rust syntax as text";
  return SEARCH.test(method) ? "searches text for Rust syntax" : undefined;
}

/** The variable, field or accessor that gives a value, looking through slicing and calls such as `trim()`. */
function valueName(value: Node): string {
  for (let node = value; ;) {
    if (node.kind === "index" || node.kind === "postfix") node = node.operand;
    else if (node.kind === "call") node = node.callee;
    else if (node.kind === "method-call" && PASS_THROUGH.has(node.name.text)) node = node.receiver;
    else if (node.kind === "method-call" || node.kind === "field") return node.name.text;
    else return node.kind === "path" ? (node.segments.at(-1)?.name ?? "") : "";
  }
}

function isNamedLike(name: string, endings: readonly string[]): boolean {
  const words = wordsOf(name.toLowerCase());
  if (words.length > 1 && (words.at(-1) === "str" || words.at(-1) === "string")) words.pop();
  return endings.some((ending) => `_${words.join("_")}`.endsWith(`_${ending}`));
}

/** Whether a loop over characters, later in the variable's block, adds to it. */
function growsPerCharacter(file: SourceFile, declaration: NodeOf<"let">, variable: string): boolean {
  const holds = (root: Node | undefined, test: (node: Node) => boolean): boolean => {
    let isFound = false;
    if (!root) return false;
    file.visit(root, (node) => {
      isFound ||= test(node);
      return isFound ? "skip" : undefined;
    });
    return isFound;
  };
  const readsCharacters = (node: Node): boolean =>
    (node.kind === "name" && CHARACTERS.test(node.text)) ||
    (node.kind === "path-segment" && CHARACTERS.test(node.name));
  const adds = (node: Node): boolean =>
    node.kind === "binary" && node.operator === "+=" && file.canonical(node.left) === variable;
  return holds(
    file.parentOf(declaration),
    (node) =>
      node.kind === "loop" &&
      node.keyword === "for" &&
      node.start > declaration.start &&
      holds(node.subject, readsCharacters) &&
      holds(node.body, adds),
  );
}
