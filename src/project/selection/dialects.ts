/** Gives each file its configured dialect with its crate's vocabulary, which is the same however few files are selected. */
import { DialectChanges } from "../../features/holes/dialect-changes.js";
import { hasVerusCode } from "../../features/holes/items.js";
import { additionsOf, anyOf, mayAdd, namesIn, type Additions } from "../../features/holes/vocabulary.js";
import type { CargoPackage } from "../../semantic/cargo-package.js";
import type { Dialect, Vocabulary } from "../../syntax/dialect.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { filesOfHome, homeFinder } from "../../workspace/crates/crate-files.js";
import type { Manifests } from "../../workspace/crates/manifests.js";
import { directoryOf } from "../../workspace/paths.js";
import { Cache } from "../cache.js";
import { openSource } from "../scan/source-task.js";
import { attempt } from "../scan/task.js";
import { withPathDependencies } from "./dependencies.js";
import type { SourceEntry } from "./selection.js";

interface Text {
  readonly path: string;
  readonly text: string;
}

const NOTHING: Additions = { renames: [], functions: [], macros: [] };
const VERUS_PACKAGES = new Set(["vstd", "verus_builtin", "verus_builtin_macros"]);
/** Each round finds the names that build on those of the round before. */
const MOST_ROUNDS = 8;

export class Dialects {
  private readonly homeOf: (directory: string) => string | undefined;
  /** By home, the homes whose files it knows, and what each configured dialect becomes there. */
  private readonly crates = new Map<string, { homes: string[]; dialects: Map<Dialect, Dialect> }>();
  private readonly changes = new DialectChanges();
  private readonly texts = new Map<string, Text[]>();

  constructor(
    private readonly manifests: Manifests,
    private readonly cache = new Cache(),
  ) {
    this.homeOf = homeFinder(manifests);
  }

  readonly of = ({ path, config: { dialect }, cargo }: SourceEntry): Dialect => {
    const home = cargo?.directory ?? this.homeOf(directoryOf(path));
    if (home === undefined) return dialect;
    const crate = this.crates.get(home) ?? {
      homes: this.homesAround(home, cargo),
      dialects: new Map<Dialect, Dialect>(),
    };
    this.crates.set(home, crate);
    const extended = crate.dialects.get(dialect) ?? {
      ...dialect,
      vocabulary: { ...this.gather(crate.homes, dialect), isVerus: this.isVerus(home, cargo, dialect) },
    };
    crate.dialects.set(dialect, extended);
    return extended;
  };

  /** Reads these files again, once the cache has forgotten them. No file may have come or gone, nor a manifest changed. */
  refresh(isStale: (path: string) => boolean): void {
    const touched = [...this.texts].filter(([, texts]) => texts.some(({ path }) => isStale(path)));
    for (const [home, texts] of touched) this.texts.set(home, this.textsAt(texts.map(({ path }) => path)));
    for (const { homes, dialects } of this.crates.values())
      if (touched.some(([home]) => homes.includes(home))) dialects.clear();
  }

  private homesAround(home: string, cargo: CargoPackage | undefined): string[] {
    return cargo ? [...withPathDependencies([cargo], this.manifests)].map(({ directory }) => directory) : [home];
  }

  private isVerus(home: string, cargo: CargoPackage | undefined, dialect: Dialect): boolean {
    if (cargo?.dependencies.some((dependency) => VERUS_PACKAGES.has(dependency.package))) return true;
    const hasWord = this.remembered(["verus"], (text) => text.includes("verus") || text.includes("vstd"));
    const candidates = this.textsIn(home).filter(hasWord);
    candidates.sort((a, b) => a.text.length - b.text.length);
    return candidates.some((each) => this.read(each, dialect, hasVerusCode) === true);
  }

  private gather(homes: readonly string[], dialect: Dialect): Additions {
    const texts = homes.flatMap((each) => this.textsIn(each));
    const byFile = new Map<string, Additions>();
    let known = NOTHING;
    let waiting = texts;
    for (let round = 0; round < MOST_ROUNDS && waiting.length > 0; round++) {
      const vocabulary: Vocabulary = { ...known, isVerus: true };
      const current = { ...dialect, vocabulary };
      const names = [...namesIn(known), ...(dialect.assumeWrappers ?? [])];
      const passes = this.remembered(["may add", names], mayAdd(names));
      for (const each of waiting)
        if (passes(each)) byFile.set(each.path, this.read(each, current, additionsOf) ?? NOTHING);
      const all = texts.flatMap(({ path }) => byFile.get(path) ?? []);
      const next = {
        renames: all.flatMap(({ renames }) => renames),
        functions: all.flatMap(({ functions }) => functions),
        macros: all.flatMap(({ macros }) => macros),
      };
      const old = new Set(namesIn(known));
      const fresh = [...new Set(namesIn(next))].filter((name) => !old.has(name));
      const mention = new RegExp(anyOf(fresh));
      const mentions = this.remembered(["mentions", fresh], (text) => mention.test(text));
      waiting = fresh.length === 0 ? [] : texts.filter(mentions);
      known = next;
    }
    return known;
  }

  /** A test of a text that is made once for each version of a file. `description` tells it from all other tests. */
  private remembered(description: readonly unknown[], test: (text: string) => boolean): (file: Text) => boolean {
    const { cache } = this;
    const key = cache.keyOf(description);
    return ({ path, text }) => {
      const kept = cache.result(path, key) as boolean | undefined;
      const passes = kept ?? test(text);
      if (kept === undefined) cache.keep(path, key, passes);
      return passes;
    };
  }

  /** A file that cannot be read adds nothing. The run itself reports it, if it is wanted. */
  private read<Value>({ path, text }: Text, dialect: Dialect, work: (file: SourceFile) => Value): Value | undefined {
    const { cache } = this;
    const key = cache.keyOf([work.name, dialect]);
    const kept = cache.result(path, key) as Value | undefined;
    if (kept !== undefined) return kept;
    // A change elsewhere in the crate alters the dialect, but seldom in a name that this file has.
    const earlier = (cache.result(path, work.name) ?? []) as { dialect: Dialect; result: Value }[];
    const same = earlier.findLast((each) => !this.changes.mayAffect(each.dialect, dialect, () => text));
    const outcome = same ?? attempt(() => work(openSource({ path, text, dialect })));
    if ("failure" in outcome) return undefined;
    cache.keep(path, key, outcome.result);
    if (!same) cache.keep(path, work.name, [...earlier.slice(-MOST_ROUNDS), { dialect, result: outcome.result }]);
    return outcome.result;
  }

  private textsIn(home: string): Text[] {
    const texts = this.texts.get(home) ?? this.textsAt(filesOfHome(home, this.manifests, []).sort());
    this.texts.set(home, texts);
    return texts;
  }

  private textsAt(paths: readonly string[]): Text[] {
    const { cache, manifests } = this;
    const unread = paths.filter((path) => cache.textOf(path) === undefined);
    manifests.files.prefetch?.(unread);
    for (const path of unread) {
      const outcome = attempt(() => manifests.files.read(path).text);
      if ("result" in outcome) cache.keep(path, "text", outcome.result);
    }
    return paths.map((path) => ({ path, text: cache.textOf(path) ?? "" }));
  }
}
