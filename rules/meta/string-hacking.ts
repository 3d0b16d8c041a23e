import * as v from "valibot";
import { fileRule, itemAt, stringValue, tagSet, wordsOf, type Tokens } from "../../src/rule-api.js";

const FOR = tagSet("for");
const LITERALS = tagSet("<string>", "<char>");
const CLOSURE_STARTS = tagSet("|", "move");
const LET_HEAD_ENDS = tagSet("=", ";");
const LOOP_HEAD_ENDS = tagSet("{", ";");
const SEARCH = /^(?:r?find|contains|starts_with|ends_with|matches|match_indices)$/;
const SPLIT = /^r?split(?:_once)?$/;
const TRIM = /^(?:trim(?:_start|_end)?_matches|strip_(?:prefix|suffix))$/;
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
    const { tokens } = file;
    for (const dot of tokens.all(".")) {
      if (tokens.tag(dot + 2) !== "(") continue;
      const method = tokens.name(dot + 1);
      const fault = method === "to_string" ? "turns a syntax node back into text" : textFault(tokens, method, dot + 3);
      if (fault === undefined) continue;
      const receiver = receiverName(tokens, dot);
      const names = options[method === "to_string" ? "node-names" : "source-names"];
      if (isNamedLike(receiver, names))
        report({ ...tokens.range(dot + 1), message: `\`${method}\` on \`${receiver}\` ${fault}` });
    }
    for (const keyword of tokens.all("let")) {
      const name = keyword + 2;
      if (tokens.tag(keyword + 1) !== "mut" || !tokens.name(name).includes("depth")) continue;
      const value = tokens.findOuter(LET_HEAD_ENDS, name, tokens.count) + 1;
      const end = itemAt(file.outline, name)?.last ?? name;
      if (/^0(?:_?[iu]\w+)?$/.test(tokens.text(value)) && isChangedPerCharacter(tokens, name, end))
        report({ ...tokens.range(name), message: `\`${tokens.name(name)}\` counts brackets character by character` });
    }
  },
});

function textFault(tokens: Tokens, method: string, argument: number): string | undefined {
  if (method === "rfind" && tokens.isIn(argument, CLOSURE_STARTS)) return "scans source text backwards";
  if (!tokens.isIn(argument, LITERALS)) return undefined;
  const literal =
    tokens.tag(argument) === "<char>" ? tokens.text(argument).slice(1, -1) : stringValue(tokens, argument);
  // The braces of an escape or a template's placeholder are not Rust's.
  const value = literal.replace(/\{\w+\}/g, "");
  if (SPLIT.test(method)) return value === "::" ? "splits a path as text" : undefined;
  if (TRIM.test(method)) return BRACKET.test(value) ? "trims brackets from source text" : undefined;
  if (!BRACKET.test(value) && !RUST_SYNTAX.test(value)) return undefined;
  if (method === "replace" || method === "replacen") return "rewrites Rust syntax as text";
  return SEARCH.test(method) ? "searches text for Rust syntax" : undefined;
}

/** The variable, field or accessor before this dot, looking through slicing and calls such as `trim()`. */
function receiverName(tokens: Tokens, dot: number): string {
  for (let last = dot - 1; ;) {
    const tag = tokens.tag(last);
    if (tag === "?") last--;
    else if (tag === "]") last = Math.min(last, tokens.partner(last)) - 1;
    else if (tag !== ")") return tokens.isName(last) ? tokens.name(last) : "";
    else {
      const callee = Math.min(last, tokens.partner(last)) - 1;
      last = PASS_THROUGH.has(tokens.name(callee)) && tokens.tag(callee - 1) === "." ? callee - 2 : callee;
    }
  }
}

function isNamedLike(name: string, endings: readonly string[]): boolean {
  const words = wordsOf(name.toLowerCase());
  if (words.length > 1 && (words.at(-1) === "str" || words.at(-1) === "string")) words.pop();
  return endings.some((ending) => `_${words.join("_")}`.endsWith(`_${ending}`));
}

function isChangedPerCharacter(tokens: Tokens, variable: number, end: number): boolean {
  const name = tokens.text(variable);
  for (let loop = tokens.find(FOR, variable, end); loop < end; loop = tokens.find(FOR, loop + 1, end)) {
    const body = tokens.findOuter(LOOP_HEAD_ENDS, loop, end);
    let readsCharacters = false;
    for (let index = loop; index < tokens.partner(body); index++) {
      if (index < body) readsCharacters ||= /^(?:chars|char_indices|bytes|as_bytes)$/.test(tokens.text(index));
      else if (!readsCharacters) break;
      else if (tokens.is(index, name) && tokens.tag(index + 1) === "+=") return true;
    }
  }
  return false;
}
