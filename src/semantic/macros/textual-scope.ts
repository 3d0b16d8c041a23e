/** A `macro_rules!` is in scope from its end to the end of its block or module, child modules included. */
import { append } from "../../common/append.js";
import { Memo } from "../../common/memo.js";
import { countLeading } from "../../syntax/sorted.js";
import type { Range } from "../../syntax/tokens.js";
import type { Codebase, CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import type { Module } from "../names/module-tree.js";
import type { Resolver } from "../names/resolver.js";
import { MAX_VIEWS } from "../names/scopes.js";
import { symbolsFact } from "../symbols/fact.js";
import { MAX_VERSIONS } from "./limits.js";

/** The stretch of one file in which a definition is in scope. */
interface Reach extends Range {
  readonly definition: Definition;
  /** Under a `cfg`, an earlier definition may show through. */
  readonly isConditional: boolean;
  /** The latest earlier reach that covers this one's start, and the latest that also outlasts it. */
  shadowed?: Reach | undefined;
  outlasting?: Reach | undefined;
}

/** A place in a file at which a module or an included file is mounted. */
interface Mount {
  readonly file: CodebaseFile;
  readonly offset: number;
  /** The innermost item around it. For a module, its `mod` item. */
  readonly around: Definition | undefined;
  readonly isInclusion: boolean;
}

export interface InScope {
  readonly definitions: readonly Definition[];
  /** Whether one of them is there under every `cfg`. */
  readonly isCertain: boolean;
}

const NOTHING: InScope = { definitions: [], isCertain: false };

export class TextualScope {
  private readonly reaches = new Map<string, Map<CodebaseFile, Reach[]>>();
  private readonly inherited = new Memo<CodebaseFile, string, InScope>();

  constructor(
    private readonly codebase: Codebase,
    private readonly resolver: Resolver,
  ) {}

  at(file: CodebaseFile, offset: number, name: string): InScope {
    const reaches = this.reachesOf(name).get(file) ?? [];
    const definitions: Definition[] = [];
    let reach = covering(reaches[countLeading(reaches, ({ start }) => start <= offset) - 1], offset);
    for (; reach && definitions.length <= MAX_VERSIONS; reach = covering(reach.shadowed, offset)) {
      definitions.push(reach.definition);
      if (!reach.isConditional) return { definitions, isCertain: true };
    }
    const outer = this.inheritedBy(file, name);
    return definitions.length === 0 ? outer : { ...outer, definitions: [...definitions, ...outer.definitions] };
  }

  private inheritedBy(file: CodebaseFile, name: string): InScope {
    const known = this.inherited.row(file);
    let found = known.get(name);
    if (found) return found;
    // Files may declare one another.
    known.set(name, NOTHING);
    const views = this.mountsOf(file).map((mount) => this.at(mount.file, mount.offset, name));
    const definitions = [...new Set(views.flatMap((view) => view.definitions))];
    known.set(name, (found = { definitions, isCertain: views.some(({ isCertain }) => isCertain) }));
    return found;
  }

  private mountsOf(file: CodebaseFile): Mount[] {
    const modules = this.resolver.tree.modulesOf(file).slice(0, MAX_VIEWS);
    return modules.flatMap(({ declaration, inclusions, file: own }: Module): Mount[] => {
      const inclusion = own === file ? undefined : inclusions.find((each) => each.file === file);
      if (inclusion) {
        const { host, request } = inclusion;
        const around = this.resolver.definitions.at(host, request.start);
        return [{ file: host, offset: request.start, around, isInclusion: true }];
      }
      if (!declaration) return [];
      return [
        { file: declaration.file, offset: declaration.symbol.nameStart, around: declaration, isInclusion: false },
      ];
    });
  }

  private reachesOf(name: string): Map<CodebaseFile, Reach[]> {
    let byFile = this.reaches.get(name);
    if (byFile) return byFile;
    this.reaches.set(name, (byFile = new Map<CodebaseFile, Reach[]>()));
    for (const definition of this.resolver.macros.named(name)) this.addReaches(definition, byFile);
    for (const reaches of byFile.values()) {
      reaches.sort((a, b) => a.start - b.start);
      reaches.forEach((reach, index) => {
        reach.shadowed = covering(reaches[index - 1], reach.start);
        reach.outlasting = covering(reach.shadowed, reach.end);
      });
    }
    return byFile;
  }

  /** `#[macro_use]` carries a module's macros on into the module around it. */
  private addReaches(definition: Definition, byFile: Map<CodebaseFile, Reach[]>): void {
    const pending = [{ item: definition, start: definition.symbol.end, isConditional: false }];
    const visited = new Set<Definition>();
    for (const { item, start, isConditional: isBelowCfg } of pending) {
      let [last, isConditional] = [item, isBelowCfg || item.symbol.cfg !== undefined];
      while (last.parent && !last.symbol.block && passesMacrosOn(last.parent)) {
        last = last.parent;
        isConditional ||= last.symbol.cfg !== undefined;
      }
      const end = last.symbol.block?.end ?? last.parent?.symbol.end ?? Number.MAX_SAFE_INTEGER;
      append(byFile, item.file, { start, end, definition, isConditional });
      if (last.parent) continue;
      const hasInnerAttribute = this.codebase.fact(symbolsFact, item.file).attributes.includes("macro_use");
      for (const { around, isInclusion } of this.mountsOf(item.file)) {
        if (!around || visited.has(around) || !(isInclusion || hasInnerAttribute || passesMacrosOn(around))) continue;
        visited.add(around);
        // Two definitions can arrive through one `mod`. Both count, since their order is not kept.
        const hasRival = byFile.get(around.file)?.at(-1)?.start === around.symbol.end;
        pending.push({ item: around, start: around.symbol.end, isConditional: isConditional || hasRival });
      }
    }
  }
}

function passesMacrosOn({ symbol: { kind, attributes } }: Definition): boolean {
  return kind === "macro-call" || (kind === "mod" && (attributes?.includes("macro_use") ?? false));
}

function covering(latest: Reach | undefined, offset: number): Reach | undefined {
  let reach = latest;
  while (reach && reach.end <= offset) reach = reach.outlasting;
  return reach;
}
