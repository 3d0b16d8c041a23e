/** Finds the counterpart of each file and definition, also where it moved or has a new name. */
import { posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { containerOf } from "../../semantic/calls/members.js";
import type { CodebaseFile } from "../../semantic/codebase.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { sourceOf } from "../../semantic/sources.js";
import { pairItems } from "../comparison/pairing.js";
import { moduleKey } from "../comparison/version.js";
import { Leftovers, type Rule } from "./leftovers.js";
import { Renames, replacedNames } from "./renames.js";
import type { Side } from "./side.js";
import { skeletonOf } from "./skeleton.js";
import { WordingReader, joined, type Wording } from "./wording.js";

/** The kinds of item whose name is their own. An impl, say, is named after its type. */
const RENAMABLE = new Set(["fn", "struct", "enum", "union", "type", "trait", "const", "static", "macro-rules"]);
const IMPORTS = new Set(["use", "broadcast-use", "extern-crate"]);

export function textOf({ file, symbol }: Definition): string {
  return file.text.slice(symbol.start, symbol.end);
}

export class Matching {
  readonly renames = new Renames();
  /** Whether a statement may mean something else although its own item is written as it was. */
  readonly mayAlterMeanings: boolean;
  private readonly oldFiles = new Map<CodebaseFile, CodebaseFile>();
  private readonly newFiles = new Map<CodebaseFile, CodebaseFile>();
  /** For the definitions in edited files. It holds both directions. */
  private readonly counterparts = new Map<Definition, Definition>();

  constructor(
    readonly before: Side,
    readonly after: Side,
  ) {
    this.pairFiles();
    const olds = before.codebase.files.filter((file) => this.newFileOf(file)?.text !== file.text);
    const news = after.codebase.files.filter((file) => this.oldFileOf(file)?.text !== file.text);
    const hasMoves = [...this.oldFiles].some(([now, old]) => before.mount(old.path) !== now.path);
    const keepsSkeleton = (file: CodebaseFile): boolean => {
      const old = this.oldFileOf(file);
      return old !== undefined && skeletonOf(before, old) === skeletonOf(after, file);
    };
    this.mayAlterMeanings =
      hasMoves ||
      olds.length !== news.length ||
      !news.every(keepsSkeleton) ||
      !isDeepStrictEqual(before.written.packages, after.written.packages);
    for (const file of news) this.pairWithin(file);
    const unpaired = (side: Side, files: readonly CodebaseFile[]): Definition[] =>
      files
        .flatMap((file) => side.definitionsIn(file))
        .filter((each) => !this.counterparts.has(each) && !IMPORTS.has(each.symbol.kind));
    this.pairAcross(new Leftovers(unpaired(before, olds), unpaired(after, news), this.add));
  }

  oldFileOf(file: CodebaseFile): CodebaseFile | undefined {
    return this.oldFiles.get(file);
  }

  newFileOf(file: CodebaseFile): CodebaseFile | undefined {
    return this.newFiles.get(file);
  }

  /** The path in the new version of a file of the old, which may have moved. */
  newPathOf(oldPath: string): string {
    const file = this.before.codebase.file(oldPath);
    return (file && this.newFileOf(file)?.path) ?? this.before.mount(oldPath);
  }

  oldOf(definition: Definition): Definition | undefined {
    return this.counterpartOf(definition, this.before, this.oldFileOf(definition.file));
  }

  newOf(definition: Definition): Definition | undefined {
    return this.counterpartOf(definition, this.after, this.newFileOf(definition.file));
  }

  private counterpartOf(definition: Definition, side: Side, file: CodebaseFile | undefined): Definition | undefined {
    return file?.text === definition.file.text
      ? side.definitionsIn(file)[definition.index]
      : this.counterparts.get(definition);
  }

  private pairFiles(): void {
    const { before, after } = this;
    const pathOf = ({ path }: CodebaseFile, isOld: boolean): string => (isOld ? before.mount(path) : path);
    const files = new Leftovers(before.codebase.files, after.codebase.files, (old, now) => {
      this.oldFiles.set(now, old);
      this.newFiles.set(old, now);
    });
    files.pair(
      { keyOf: pathOf },
      { keyOf: (file, isOld) => moduleKey(pathOf(file, isOld)) },
      { keyOf: ({ text }) => text, ties: "in-order" },
      { keyOf: (file, isOld) => posix.basename(moduleKey(pathOf(file, isOld))) },
    );
  }

  private pairWithin(file: CodebaseFile): void {
    const oldFile = this.oldFileOf(file);
    if (!oldFile) return;
    const [olds, news] = [this.before.definitionsIn(oldFile), this.after.definitionsIn(file)];
    for (const pair of pairItems(sourceOf(oldFile), sourceOf(file)).pairs) {
      const [old, now] = [olds[pair.old.index], news[pair.now.index]];
      if (old && now) this.add(old, now);
    }
  }

  private readonly add = (old: Definition, now: Definition): void => {
    this.counterparts.set(old, now).set(now, old);
    if (RENAMABLE.has(now.symbol.kind)) this.renames.add(old.symbol.name, now.symbol.name);
    const [olds, news] = [membersOf(old), membersOf(now)];
    if (olds.length === news.length) for (const [from, to] of replacedNames(olds, news)) this.renames.add(from, to);
  };

  private pairAcross(leftovers: Leftovers<Definition>): void {
    const { before, after, renames } = this;
    const fileOf = ({ file }: Definition, isOld: boolean): string => (isOld ? this.newPathOf(file.path) : file.path);
    const placeOf = (each: Definition, isOld: boolean): string =>
      `${fileOf(each, isOld)} ${(isOld ? before : after).nameOf(each)} ${memberKey(each)}`;
    leftovers.pair(
      { keyOf: (each, isOld) => `${placeOf(each, isOld)} ${textOf(each)}`, ties: "in-order" },
      { keyOf: placeOf, ties: "in-order" },
      { keyOf: (each) => `${memberKey(each)} ${textOf(each)}`, ties: "in-order" },
      { keyOf: (each) => memberKey(each) },
    );

    const named = [...leftovers.olds, ...leftovers.news].filter(({ symbol }) => RENAMABLE.has(symbol.kind));
    const unsettled = new Set([...renames.names, ...named.flatMap((each) => [each.symbol.name, ...membersOf(each)])]);
    const shapes = new Shapes(unsettled, (isOld) => (isOld ? before : after));
    const byShape = (shapeOf: Rule<Definition>["keyOf"]): Rule<Definition>[] => {
      const within = (prefixOf: (each: Definition, isOld: boolean) => string): Rule<Definition> => ({
        keyOf(each, isOld) {
          const shape = shapeOf(each, isOld);
          return shape && `${prefixOf(each, isOld)} ${shape}`;
        },
        ties: "if-as-many",
      });
      return [within(({ symbol }) => symbol.name), within(fileOf), { keyOf: shapeOf }];
    };
    const renamed = (text: string, isOld: boolean): string => (isOld ? renames.apply(text) : text);
    leftovers.pair(
      ...byShape(shapes.ofWhole),
      { keyOf: (each, isOld) => renamed(memberKey(each), isOld) },
      ...byShape(shapes.ofStatement),
      { keyOf: (each, isOld) => `${fileOf(each, isOld)} ${renamed(memberKey(each, false), isOld)}` },
    );
  }
}

/** An item's name with the type and the trait that it belongs to, and without its modules. */
function memberKey(definition: Definition, withTrait = true): string {
  const { kind, name } = definition.symbol;
  const container = containerOf(definition)?.symbol;
  const trait = (kind === "impl" ? definition.symbol : container)?.target?.path.at(-1);
  return `${kind} ${container?.name ?? ""} ${(withTrait || kind === "impl" ? trait : "") ?? ""} ${name}`;
}

function membersOf({ symbol }: Definition): readonly string[] {
  return symbol.variants ?? symbol.fields?.map(({ name }) => name) ?? [];
}

/** Keys in which the names that may have been replaced are blanked, so that several renames at once are found. */
class Shapes {
  private readonly wholes = new Map<Definition, string>();

  constructor(
    private readonly unsettled: ReadonlySet<string>,
    private readonly sideOf: (isOld: boolean) => Side,
  ) {}

  readonly ofWhole = (definition: Definition, isOld: boolean): string | undefined => {
    if (definition.symbol.kind === "mod") return undefined;
    let shape = this.wholes.get(definition);
    if (shape === undefined) {
      const reader = new WordingReader(this.sideOf(isOld).codebase, definition);
      this.wholes.set(definition, (shape = this.keyOf(joined(reader.statement, reader.body))));
    }
    return shape;
  };

  /** Signatures alone are too often alike. */
  readonly ofStatement = (definition: Definition, isOld: boolean): string | undefined => {
    const reader = new WordingReader(this.sideOf(isOld).codebase, definition);
    return reader.contract.phrases.length > 0 ? this.keyOf(reader.statement) : undefined;
  };

  private keyOf({ phrases, locals }: Wording): string {
    const blank = (word: string): string => (this.unsettled.has(word) || locals.includes(word) ? "?" : word);
    return phrases
      .map(({ role, words }) => `${role} ${words.map(blank).join(" ")}`)
      .sort()
      .join("\n");
  }
}
