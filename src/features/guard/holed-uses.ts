/** Uses of lemmas, spec functions, macros and broadcast groups that have a hole, or reach one through others of their kind. */
import type { Item } from "../../syntax/outline/model.js";
import { itemAt, qualifiedName } from "../../syntax/outline/navigate.js";
import { isMacroCall, pathStart, readPath, skipAngles } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { append } from "../../common/append.js";
import type { Resolution } from "../../semantic/names/resolution.js";
import { findSites } from "../holes/find.js";
import { quote } from "../holes/site.js";
import type { Reliance } from "./holes.js";
import { isLemma } from "./parts.js";
import { importsOf } from "./suspects.js";
import type { Version } from "../comparison/version.js";

interface Mention {
  readonly file: SourceFile;
  readonly token: number;
}

interface Holed {
  readonly file: SourceFile;
  readonly item: Item;
  /** The site that it comes down to. */
  readonly root: string;
}

/** A new call of exec code is a change to exec code, so only what proof text can use is followed. */
function usableAround(start: Item | undefined): Item[] {
  const usable: Item[] = [];
  for (let item = start; item; item = item.parent) {
    if (
      (item.kind === "fn" && item.mode === "spec") ||
      isLemma(item) ||
      item.kind === "macro-rules" ||
      item.kind === "broadcast-group"
    )
      usable.push(item);
  }
  return usable;
}

/** Each name with those that `use … as` gives it. */
function aliasesIn(files: readonly SourceFile[]): Map<string, string[]> {
  const aliases = new Map<string, string[]>();
  for (const { leaf } of files.flatMap((file) => file.shared(importsOf))) {
    if (leaf.alias) append(aliases, leaf.path.at(-1) ?? "", leaf.alias);
  }
  return aliases;
}

function withAliases(names: Iterable<string>, aliases: ReadonlyMap<string, readonly string[]>): Set<string> {
  const all = new Set(names);
  for (const name of all) for (const alias of aliases.get(name) ?? []) all.add(alias);
  return all;
}

function mentionsIn(file: SourceFile, names: ReadonlySet<string>): Mention[] {
  const { tokens, outline } = file;
  const mentions: Mention[] = [];
  for (let token = 0; token < tokens.count; token++) {
    if (!tokens.isName(token) || !names.has(tokens.name(token))) continue;
    const isPrefix = tokens.tag(token + 1) === "::" && tokens.tag(token + 2) !== "<";
    const item = itemAt(outline, token);
    const declares = item?.kind === "use" || (item?.nameToken === token && item.kind !== "macro-call");
    if (!isPrefix && !declares && tokens.tag(token + 1) !== ":") mentions.push({ file, token });
  }
  return mentions;
}

/** None for a method call, or a path after `<T as Trait>`. */
function resolveMention(version: Version, { file, token }: Mention): Resolution | undefined {
  const { tokens } = file;
  const first = pathStart(tokens, token);
  if (tokens.tag(first - 1) === "." || tokens.tag(first - 1) === "::") return undefined;
  const { segments } = readPath(tokens, first, "expression");
  return version.resolve(file, token, segments, isMacroCall(tokens, token) ? "macro" : "value");
}

function mayMean(version: Version, { file, token }: Mention, target: Holed): boolean {
  const { tokens, outline } = file;
  const user = itemAt(outline, token);
  const definition = version.definitionOf(target.file, target.item);
  if (!user || !definition) return false;
  const namesakes = version.callsIn(file, user).get(tokens.name(token)) ?? [];
  // Of equal calls in ghost code, the graph lists only the first.
  const exact = namesakes.filter(({ start }) => start === tokens.start(token));
  return (exact.length > 0 ? exact : namesakes).some(
    ({ certain, possible }) => certain.includes(definition) || possible.some((list) => list.includes(definition)),
  );
}

export class HoledUses {
  private readonly uses = new Map<SourceFile, Map<number, Holed>>();

  constructor(private readonly version: Version) {
    const { files } = version;
    const holed = new Map<Item, Holed>();
    const mark = (file: SourceFile, inner: Item | undefined, root: string): void => {
      for (const item of usableAround(inner)) if (!holed.has(item)) holed.set(item, { file, item, root });
    };
    for (const file of files) {
      for (const { trusts, item, kind, start } of file.shared(findSites)) {
        if (trusts) mark(file, item, `the ${kind} at ${file.path}:${file.lines.lineOf(start)}`);
      }
    }
    if (holed.size === 0) return;
    const aliases = aliasesIn(files);
    const usable = files.flatMap(({ outline }) => outline.items.filter((item) => usableAround(item)[0] === item));
    const names = withAliases(
      usable.map(({ name }) => name),
      aliases,
    );
    const mentions = new Map<string, Mention[]>();
    const keyOf = (file: SourceFile, name: string): string => `${version.realm(file)}\0${name}`;
    for (const file of files) {
      for (const mention of mentionsIn(file, names))
        append(mentions, keyOf(file, file.tokens.name(mention.token)), mention);
    }
    // A map's iterator also visits what is added on the way.
    for (const target of holed.values()) {
      for (const name of withAliases([target.item.name], aliases)) {
        const key = keyOf(target.file, name);
        const undecided = (mentions.get(key) ?? []).filter((mention) => {
          const { file, token } = mention;
          const user = itemAt(file.outline, token);
          if (user === target.item || !mayMean(version, mention, target)) return true;
          this.uses.set(file, (this.uses.get(file) ?? new Map<number, Holed>()).set(token, target));
          mark(file, user, target.root);
          return false;
        });
        mentions.set(key, undecided);
      }
    }
  }

  in(file: SourceFile): Reliance[] {
    const uses = [...(this.uses.get(file) ?? [])].sort(([a], [b]) => a - b);
    return uses.map(([token, { item, root }]) =>
      reliance(this.version, { file, token }, `this relies on ${quote(qualifiedName(item))}, which rests on ${root}`),
    );
  }
}

/** The places where a file of the old version mentions these names, whether or not they had holes then. */
export function formerUses(version: Version, file: SourceFile, names: ReadonlySet<string>): Reliance[] {
  return names.size === 0 ? [] : mentionsIn(file, names).map((mention) => reliance(version, mention, ""));
}

function reliance(version: Version, mention: Mention, message: string): Reliance {
  const { file, token } = mention;
  const { tokens } = file;
  const afterName = tokens.tag(token + 1) === "::" ? skipAngles(tokens, token + 2) : token + 1;
  const opener = tokens.tag(afterName) === "!" ? afterName + 1 : afterName;
  const user = itemAt(file.outline, token);
  const targets = resolveMention(version, mention)?.definitions.map((definition) => version.identity(definition));
  const isList = user?.kind === "broadcast-use" || user?.kind === "broadcast-group" || user?.kind === "macro-call";
  return {
    first: token,
    last: tokens.isOpener(opener) && !isList ? tokens.partner(opener) : token,
    sort: `${tokens.name(token)} ${targets?.sort().join() ?? ""}`,
    message,
    detail: "hole-used",
    content: isList ? "" : undefined,
  };
}
