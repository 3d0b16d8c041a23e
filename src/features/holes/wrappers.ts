/** A project's own words for `assume`: lemmas such as `proof fn accept(b: bool) ensures b { admit(); }`, and their calls. */
import { posix } from "node:path";
import { conditionsIn } from "../../semantic/contracts.js";
import { lastNameOf } from "../../semantic/expressions.js";
import { boundName, importLeavesOf, type ImportLeaf } from "../../semantic/use-trees.js";
import type { KnownFunction } from "../../syntax/dialect.js";
import type { Item } from "../../syntax/outline/model.js";
import { itemAt } from "../../syntax/outline/navigate.js";
import { isMacroCall, splitAtCommas } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span } from "../../syntax/tokens.js";
import type { Parameter } from "../../syntax/tree/items.js";
import { argumentsOpener, isLiterallyFalse, qualifierOf, withoutDecoration } from "./calls.js";
import { quote, type FoundTrust, type Site } from "./site.js";

const OWN_QUALIFIERS = new Set(["self", "Self", "super"]);
const OUTSIDE_CRATES = new Set(["std", "core", "alloc"]);
/** A call of one of these is a site whoever defines it. */
const BUILT_IN = tagSet("assume", "assume_", "admit");

function parametersOf({ node }: Item): readonly Parameter[] {
  return (node?.kind === "fn" ? node.parameters?.parameters : undefined) ?? [];
}

/** The positions of the `bool` parameters that a lemma ensures and does not require. No honest proof of that exists. */
export function ensuredParameters(item: Item): number[] {
  if (item.mode !== "proof" || item.clauses.length === 0) return [];
  const states = (keyword: "ensures" | "requires", name: string): boolean =>
    conditionsIn(item, keyword).some(
      (each) => each.kind === "path" && each.segments.length === 1 && lastNameOf(each) === name,
    );
  return parametersOf(item).flatMap(({ pattern, type }, position) => {
    if (lastNameOf(type) !== "bool" || pattern?.kind !== "binding-pattern") return [];
    return states("ensures", pattern.name.text) && !states("requires", pattern.name.text) ? [position] : [];
  });
}

export function holedWrappers(sites: readonly Site[]): Item[] {
  const holders = new Set(sites.flatMap(({ item, trusts }) => (item && trusts ? item : [])));
  return [...holders].filter((item) => ensuredParameters(item).length > 0);
}

export function moduleNameOf({ path }: SourceFile, item: Item): string {
  let owner = item.parent;
  while (owner?.kind === "macro-call") owner = owner.parent;
  if (owner) return owner.name;
  const stem = posix.basename(path, ".rs");
  if (stem === "lib" || stem === "main") return "crate";
  return stem === "mod" ? posix.basename(posix.dirname(path)) : stem;
}

/** `sites` tell which lemmas are holed. */
export function describeFunction(file: SourceFile, item: Item, sites: readonly Site[]): KnownFunction {
  const parameters = parametersOf(item);
  const ensured = ensuredParameters(item);
  const pattern = parameters[0]?.pattern;
  return {
    name: item.name,
    owner: moduleNameOf(file, item),
    arity: parameters.length,
    isMethod: pattern !== undefined && file.tokens.tag(pattern.last) === "self",
    assumes: ensured.length > 0 && sites.some((site) => site.item === item && site.trusts) ? ensured : [],
  };
}

/** The calls of the wrappers that the configuration, the crate's vocabulary or the file's own `sites` show. */
export function wrapperCalls(file: SourceFile, sites: readonly Site[]): (FoundTrust & Span)[] {
  const { tokens, dialect, text } = file;
  const known = [...holedWrappers(sites), ...(dialect.vocabulary?.functions ?? [])].map(({ name }) => name);
  const names = new Set([...known, ...(dialect.assumeWrappers ?? [])].filter((name) => text.includes(name)));
  if (names.size === 0) return [];
  const callees = new Callees(file, sites, names);
  const calls: (FoundTrust & Span)[] = [];
  for (let index = 0; index < tokens.count; index++) {
    if (!tokens.isName(index) || tokens.isIn(index, BUILT_IN)) continue;
    const call = callees.spellings.has(tokens.name(index)) ? callees.callAt(index) : undefined;
    if (call) calls.push(call);
  }
  return calls;
}

/** Tells a wrapper from its namesakes by the path of the call or of its import, with no module tree. */
class Callees {
  readonly spellings: Set<string>;
  private readonly imports: ImportLeaf[];
  private readonly own: { readonly item: Item; readonly known: KnownFunction }[];

  constructor(
    private readonly file: SourceFile,
    sites: readonly Site[],
    names: ReadonlySet<string>,
  ) {
    const { items } = file.outline;
    const leaves = items.flatMap((item) => (item.kind === "use" ? importLeavesOf(file, item) : []));
    this.imports = leaves.filter(({ form, path }) => form === "glob" || names.has(path.at(-1) ?? ""));
    this.spellings = new Set([...names, ...this.imports.flatMap((leaf) => boundName(leaf) ?? [])]);
    this.own = items
      .filter(({ kind, name }) => kind === "fn" && names.has(name))
      .map((item) => ({ item, known: describeFunction(file, item, sites) }));
  }

  callAt(index: number): (FoundTrust & Span) | undefined {
    const { tokens, outline, dialect } = this.file;
    const opener = isMacroCall(tokens, index) ? index + 2 : argumentsOpener(tokens, index);
    if (opener < 0) return undefined;
    const written = tokens.name(index);
    const leaf = this.imports.find((each) => boundName(each) === written);
    const name = leaf?.path.at(-1) ?? written;
    const all = withoutDecoration(tokens, tokens.inside(opener));
    const isMethod = tokens.tag(index - 1) === ".";
    const item = itemAt(outline, index);
    // Outside Verus, the name means a stub or some other function.
    const mayBeGhost =
      item === undefined || item.inVerus || item.verified || item.inMacro || item.kind === "macro-rules";
    let claim = all;
    if (isMethod || !dialect.assumeWrappers?.includes(name)) {
      if (!mayBeGhost || tokens.tag(index + 1) === "!") return undefined;
      const args = splitAtCommas(tokens, tokens.inside(opener), "expressions");
      const fits = ({ arity }: KnownFunction): boolean => arity === args.length + Number(isMethod);
      const wrapper = this.candidates(index, item, name, leaf).find((each) => each.assumes.length > 0 && fits(each));
      if (!wrapper) return undefined;
      const [position = 0, further] = wrapper.assumes;
      const argument = args[position - Number(isMethod)];
      if (argument && further === undefined) claim = withoutDecoration(tokens, argument);
    }
    const isFalse = isLiterallyFalse(tokens, claim);
    const shown = quote(tokens.display({ first: claim.first, last: Math.min(claim.last, claim.first + 80) }));
    return {
      kind: "assume-wrapper",
      message: `${shown} is assumed without proof, through ${quote(name)}`,
      weight: "claim",
      severity: isFalse ? "error" : "warning",
      source: { kind: "condition", span: claim },
      first: index,
      last: tokens.partner(opener),
    };
  }

  private candidates(
    index: number,
    caller: Item | undefined,
    name: string,
    leaf: ImportLeaf | undefined,
  ): KnownFunction[] {
    const { tokens, dialect } = this.file;
    const own = this.own.filter(({ known }) => known.name === name);
    const all = [
      ...own.map(({ known }) => known),
      ...(dialect.vocabulary?.functions.filter((each) => each.name === name) ?? []),
    ];
    if (tokens.tag(index - 1) === ".") return all.filter(({ isMethod }) => isMethod);
    const free = all.filter(({ owner }) => !/^\p{Lu}/u.test(owner));
    const qualifier = tokens.tag(index - 1) === "::" ? qualifierOf(tokens, index) : undefined;
    if (qualifier === undefined) {
      const beside = own.filter(({ item }) => moduleOf(item) === moduleOf(caller) && !isMember(item));
      if (beside.length > 0) return beside.map(({ known }) => known);
      if (OUTSIDE_CRATES.has(leaf?.path[0] ?? "")) return [];
    }
    if (qualifier !== undefined && OWN_QUALIFIERS.has(qualifier) && own.length > 0)
      return own.map(({ known }) => known);
    const globs = this.imports.filter(({ form }) => form === "glob").map(({ path }) => path.at(-1));
    const owners = qualifier === undefined ? (leaf ? [leaf.path.at(-2)] : globs) : [qualifier];
    const named = all.filter(({ owner }) => owners.includes(owner));
    if (named.length > 0) return named;
    // The path may lead through a re-export, or name a type that implements the wrapper's trait.
    return /^\p{Lu}/u.test(qualifier ?? "") ? all.filter((each) => !free.includes(each)) : free;
  }
}

function isMember({ parent }: Item): boolean {
  return parent?.kind === "impl" || parent?.kind === "trait";
}

function moduleOf(item: Item | undefined): Item | undefined {
  let around = item?.parent;
  while (around && around.kind !== "mod") around = around.parent;
  return around;
}
