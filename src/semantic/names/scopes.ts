/** Finds the scope at a place in a file. Scopes are built on first use. */
import { append } from "../../common/append.js";
import type { CodebaseFile } from "../codebase.js";
import type { Range } from "../../syntax/tokens.js";
import type { Definition } from "./definitions.js";
import type { Module, ModuleTree } from "./module-tree.js";
import { Scope } from "./scope.js";

interface Block {
  /** The record of its first item, which stays current when an edit moves the block. */
  readonly range: Range;
  readonly items: readonly Definition[];
  readonly scopes: Map<Scope, Scope>;
}

/** A file such as `tests/common/mod.rs` may be part of hundreds of crates; a few of them are asked. */
export const MAX_VIEWS = 12;

export class Scopes {
  private readonly ofModules = new Map<Module, Scope>();
  private readonly blocks = new Map<Definition, Block[]>();

  constructor(private readonly tree: ModuleTree) {}

  of(module: Module): Scope {
    let scope = this.ofModules.get(module);
    if (!scope) this.ofModules.set(module, (scope = new Scope(module, undefined, module.items)));
    return scope;
  }

  /** The innermost scope, once for each module that the file is. `inner` is the innermost definition there. */
  at(file: CodebaseFile, inner: Definition | undefined, offset: number): Scope[] {
    const modules = this.tree.modulesOf(file);
    const views = modules.length > MAX_VIEWS ? modules.slice(0, MAX_VIEWS) : modules;
    return views.map((module) => this.descend(this.of(module), inner, offset));
  }

  /** The same for the usual file, which is just one module. */
  onlyAt(file: CodebaseFile, inner: Definition | undefined, offset: number): Scope | undefined {
    const modules = this.tree.modulesOf(file);
    return modules.length === 1 && modules[0] ? this.descend(this.of(modules[0]), inner, offset) : undefined;
  }

  private descend(top: Scope, definition: Definition | undefined, offset: number): Scope {
    if (!definition) return top;
    let scope = this.descend(top, definition.parent, offset);
    const { kind, hasBody, nameStart } = definition.symbol;
    if (kind === "mod") {
      const inline = hasBody && offset > nameStart ? scope.module.children.get(definition)?.[0] : undefined;
      return inline ? this.of(inline) : scope;
    }
    if (definition.children.length === 0 || (kind !== "fn" && kind !== "const" && kind !== "static")) return scope;
    for (const { range, items, scopes } of this.blocksOf(definition)) {
      if (offset < range.start || offset >= range.end) continue;
      const inner = scopes.get(scope) ?? new Scope(scope.module, scope, items);
      scopes.set(scope, inner);
      scope = inner;
    }
    return scope;
  }

  /** The blocks of a body that hold items, outer ones first. */
  private blocksOf(owner: Definition): Block[] {
    let blocks = this.blocks.get(owner);
    if (!blocks) {
      const byStart = new Map<number, Definition[]>();
      for (const child of owner.children) append(byStart, child.symbol.block?.start ?? 0, child);
      blocks = [...byStart.values()].map((items) => ({
        range: items[0]?.symbol.block ?? { start: 0, end: 0 },
        items,
        scopes: new Map<Scope, Scope>(),
      }));
      this.blocks.set(
        owner,
        blocks.sort((a, b) => a.range.start - b.range.start),
      );
    }
    return blocks;
  }
}
