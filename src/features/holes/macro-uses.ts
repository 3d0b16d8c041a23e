/** Uses of the project's macros that write a site. Each such use is expanded, so only the rule that it picks counts. */
import { append } from "../../common/append.js";
import { expandUse, type Version } from "../../semantic/macros/expander.js";
import { Budget, ExpansionFailure } from "../../semantic/macros/limits.js";
import { Passage } from "../../semantic/macros/passage.js";
import { readMacro } from "../../semantic/macros/rules.js";
import { scanMacros } from "../../semantic/macros/uses.js";
import { importLeavesOf } from "../../semantic/use-trees.js";
import { hasMeta } from "../../syntax/attributes.js";
import type { Dialect, KnownMacro } from "../../syntax/dialect.js";
import type { Item } from "../../syntax/outline/model.js";
import { itemAt } from "../../syntax/outline/navigate.js";
import { renamesOf } from "../../syntax/renames.js";
import { isMacroCall } from "../../syntax/shapes.js";
import { countLeading } from "../../syntax/sorted.js";
import { SourceFile } from "../../syntax/source-file.js";
import type { Span } from "../../syntax/tokens.js";
import { hasVerusCode } from "./items.js";
import { severityOfSite } from "./severity.js";
import { WEIGHTS, quote, type FoundTrust, type Site } from "./site.js";
import { statementOfUse, type ExpandedUse } from "./statement.js";
import { describeFunction, holedWrappers } from "./wrappers.js";
import { writtenSites } from "./written.js";

interface OwnMacro extends KnownMacro {
  readonly item: Item;
}

const SEVERITIES = ["error", "warning", "note"] as const;
const versions = new WeakMap<KnownMacro, Version>();

function ownMacros({ outline, tokens, text }: SourceFile): OwnMacro[] {
  return outline.items
    .filter(({ kind, body }) => kind === "macro-rules" && body >= 0)
    .map((item) => ({ name: item.name, text: text.slice(tokens.start(item.keyword), tokens.end(item.last)), item }));
}

/** The file's macros that hold a site, or use a macro that does. Use through `file.shared(siteWritingMacros)`. */
export function siteWritingMacros(file: SourceFile): OwnMacro[] {
  const { tokens, dialect } = file;
  const macros = file.shared(ownMacros);
  if (macros.length === 0) return [];
  const sites = file.shared(writtenSites);
  const bangs = tokens.all("!");
  const users = new Map<string, OwnMacro[]>();
  const writers = new Set<OwnMacro>();
  for (const macro of macros) {
    const { body, last } = macro.item;
    if ((sites[countLeading(sites, ({ token }) => token < body)]?.token ?? Infinity) < last) writers.add(macro);
    const inside = bangs.slice(
      countLeading(bangs, (bang) => bang < body),
      countLeading(bangs, (bang) => bang < last),
    );
    for (const bang of inside) if (isMacroCall(tokens, bang - 1)) append(users, tokens.name(bang - 1), macro);
  }
  const names = new Set([...writers, ...(dialect.vocabulary?.macros ?? [])].map(({ name }) => name));
  // A set's iterator also visits what is added on the way.
  for (const name of names) {
    for (const user of users.get(name) ?? []) {
      writers.add(user);
      names.add(user.name);
    }
  }
  return macros.filter((macro) => writers.has(macro));
}

export function macroUses(file: SourceFile): (FoundTrust & Span)[] {
  const writers = [...file.shared(siteWritingMacros), ...(file.dialect.vocabulary?.macros ?? [])];
  if (writers.length === 0) return [];
  const { tokens } = file;
  const names = new Set(writers.map(({ name }) => name));
  const follows = (index: number): boolean => names.has(tokens.name(index - 1));
  if (!tokens.all("!").some(follows) && !tokens.all("as").some(follows)) return [];
  const reader = new UseReader(file, new Set(writers));
  return scanMacros(tokens).uses.flatMap(({ start }) => reader.trustAt(tokens.indexAt(start)) ?? []);
}

class UseReader {
  private readonly own = new Map<string, OwnMacro[]>();
  private readonly inCrate = new Map<string, KnownMacro[]>();
  private readonly budget: Budget;
  private dialect: Dialect | undefined = undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly writers: ReadonlySet<KnownMacro>,
  ) {
    this.budget = new Budget(file.text.length);
    for (const macro of file.shared(ownMacros)) append(this.own, macro.name, macro);
    for (const macro of file.dialect.vocabulary?.macros ?? []) append(this.inCrate, macro.name, macro);
    for (const item of file.outline.items) {
      for (const { path, alias } of item.kind === "use" ? importLeavesOf(file, item) : []) {
        const name = path.at(-1) ?? "";
        const meant = this.own.get(name) ?? this.inCrate.get(name);
        if (alias !== undefined && meant) this.inCrate.set(alias, meant);
      }
    }
  }

  trustAt(name: number): (FoundTrust & Span) | undefined {
    const { tokens, outline, dialect } = this.file;
    const macros = this.meanings(tokens.name(name), name).filter((macro) => this.writers.has(macro));
    if (macros.length === 0 || dialect.assumeWrappers?.includes(tokens.name(name))) return undefined;
    const use = { first: name, last: tokens.partner(name + 2) };
    const item = itemAt(outline, name);
    const expanded = this.expand(use, item);
    const sites = expanded?.sites ?? macros.flatMap(({ text }) => writtenSites(this.read(text)));
    if (expanded && sites.length === 0) return undefined;
    const kinds = [...new Set(sites.map(({ kind }) => kind))].join(", ") || "a site";
    // A trait's contract is out of the expansion's sight.
    const mayInherit = item?.parent?.target !== undefined && sites.some(({ trusts }) => trusts);
    const heaviest = WEIGHTS.find((weight) => sites.some((site) => site.weight === weight));
    const macro = quote(`${tokens.name(name)}!`);
    return {
      kind: "macro-use",
      message: expanded
        ? `${macro} writes ${kinds} here`
        : `${macro} could not be expanded, and may write ${kinds} here`,
      weight: (expanded && !mayInherit ? heaviest : undefined) ?? "claim",
      severity: SEVERITIES.find((severity) => sites.some((site) => severityOfSite(site) === severity)),
      source: expanded
        ? { kind: "expansion", statement: statementOfUse(this.file, name, expanded) }
        : { kind: "code", span: use },
      first: name,
      // Braces can hold hundreds of lines; the name alone marks the place.
      last: tokens.tag(name + 2) === "{" ? name + 1 : use.last,
    };
  }

  /** A definition above the use hides earlier ones, unless a `cfg` may leave it out or its block has ended. */
  private meanings(name: string, use: number): KnownMacro[] {
    const own = this.own.get(name) ?? [];
    const visible: KnownMacro[] = [];
    for (let index = countLeading(own, ({ item }) => item.first < use) - 1; index >= 0; index--) {
      const macro = own[index] as OwnMacro;
      const { parent, attributes } = macro.item;
      visible.push(macro);
      if (!hasMeta(attributes, "cfg") && (parent?.last ?? use) >= use) return visible;
    }
    const texts = new Set(own.map(({ text }) => text));
    return [
      ...(visible.length > 0 ? visible : own),
      ...(this.inCrate.get(name) ?? []).filter(({ text }) => !texts.has(text)),
    ];
  }

  /** The sites that the macro's definition supplies. Those in the arguments are found where they are written. */
  private expand(use: Span, item: Item | undefined): ExpandedUse | undefined {
    const { tokens, text, path } = this.file;
    const find = (written: readonly string[]): Version[] =>
      this.meanings(written.at(-1) ?? "", use.first).map(versionOf);
    let passage: Passage | undefined;
    try {
      const written = new Passage(path, text.slice(tokens.start(use.first), tokens.end(use.last)));
      passage = expandUse(written, { path: [tokens.name(use.first)], start: 0 }, find, this.budget)?.passage;
    } catch (error) {
      if (!(error instanceof ExpansionFailure)) throw error;
    }
    if (!passage) return undefined;
    const isCode = item?.node !== undefined && "clauses" in item.node;
    // `verus!` does not see the items that a use inside it makes.
    const frames = isCode ? [...(item.inVerus || item.verified ? ["verus! {"] : []), "fn _() {"] : [];
    const opening = frames.join("");
    const file = this.read(opening + passage.text + "}".repeat(frames.length));
    const isOwn = ({ token, item: owner }: Site): boolean => {
      const start = file.tokens.start(token === owner?.nameToken ? owner.keyword : token) - opening.length;
      // What a use in an argument writes is placed at that use.
      return passage.applicationAt(start) !== undefined && passage.placeOf({ start, end: start }).start === 0;
    };
    return { file, sites: writtenSites(file).filter(isOwn) };
  }

  /** Reads a text as if it were part of the file. */
  private read(text: string): SourceFile {
    const { file } = this;
    const { vocabulary } = file.dialect;
    const sites = file.shared(writtenSites);
    this.dialect ??= {
      ...file.dialect,
      vocabulary: {
        isVerus: vocabulary?.isVerus === true || hasVerusCode(file),
        renames: [...renamesOf(file.tokens)],
        functions: [
          ...holedWrappers(sites).map((item) => describeFunction(file, item, sites)),
          ...(vocabulary?.functions ?? []),
        ],
        macros: [],
      },
    };
    return new SourceFile(file.path, text, this.dialect);
  }
}

function versionOf(macro: KnownMacro): Version {
  const version = versions.get(macro) ?? { macro: readMacro(new Passage("", macro.text)), crateName: "crate" };
  versions.set(macro, version);
  return version;
}
