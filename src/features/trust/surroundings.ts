/** What a function gets from the items and modules around it. */
import { countLeading } from "../../syntax/sorted.js";
import type { Call } from "../../semantic/calls/call.js";
import type { CallGraph } from "../../semantic/calls/graph.js";
import { unreadMacroUse, type Family, type Unread } from "../../semantic/calls/families.js";
import type { CodebaseFile } from "../../semantic/codebase.js";
import { scopeMembers, type Definition } from "../../semantic/names/definitions.js";
import type { Inclusion, Module } from "../../semantic/names/module-tree.js";

const DEFAULT_GROUP = "verifier::broadcast_use_by_default_when_this_crate_is_imported";

/** Keeps the work linear where very many uses fail. */
const MOST_USES_TO_ASK = 32;

export type Enclosure = Definition | CodebaseFile;

interface Shared {
  readonly defaultGroups: Definition[];
}

export class Surroundings {
  private readonly outerItems = new Map<CodebaseFile, Enclosure[]>();
  private readonly broadcasts = new Map<Module | undefined, Definition[]>();
  private readonly unexpandedUses = new Map<Module | undefined, Unread>();
  private aliases: ReadonlySet<string | undefined> | undefined = undefined;
  private readonly shared = new Map<Family, Shared>();

  constructor(private readonly graph: CallGraph) {
    const { definitions } = graph.resolver;
    let broadcasters: ReadonlySet<string> | undefined;
    for (const call of definitions.ofKind("macro-call")) {
      const { name, nameStart, mentions = [] } = call.symbol;
      const use = call.file.unexpanded?.[countLeading(call.file.unexpanded, ({ start }) => start < nameStart)];
      if (use?.start !== nameStart) continue;
      const words = (broadcasters ??= graph.resolver.macros.leadingTo(["broadcast"]));
      if ([name, ...mentions].some((word) => words.has(word)))
        this.unexpandedUses.set(this.moduleOf(call), unreadMacroUse(call.file, use));
    }
    for (const group of definitions.ofKind("broadcast-group")) {
      if (group.symbol.attributes?.includes(DEFAULT_GROUP)) this.sharedBy(group.file).defaultGroups.push(group);
    }
  }

  /** The file, the files of the modules that it lies in, and their `mod` items. */
  outerOf(file: CodebaseFile): readonly Enclosure[] {
    let outer = this.outerItems.get(file);
    if (!outer) {
      outer = [];
      let module: Module | undefined = this.graph.resolver.tree.modulesOf(file)[0];
      for (; module; module = module.parent) {
        if (module.declaration) outer.push(module.declaration);
        if (module.file && !module.declaration?.symbol.hasBody) outer.push(module.file);
      }
      this.outerItems.set(file, outer);
    }
    return outer;
  }

  /** The module that holds a definition; the first, if its file is several. */
  moduleOf({ file, symbol, parent }: Definition): Module | undefined {
    return this.graph.resolver.scopes.at(file, parent, symbol.start)[0]?.module;
  }

  /** The `broadcast use` items of the function's own module, which child modules do not inherit, and default groups. */
  broadcastsFor(definition: Definition): readonly Definition[] {
    const module = this.moduleOf(definition);
    let uses = this.broadcasts.get(module);
    if (!uses) {
      const items = scopeMembers(module?.items ?? []);
      uses = items.filter(({ symbol }) => symbol.kind === "broadcast-use").concat(this.defaultGroupsFor(definition));
      this.broadcasts.set(module, uses);
    }
    return uses;
  }

  /** A macro use in the function's module that failed to expand, and may hold a `broadcast use`. */
  unexpandedBroadcastFor(definition: Definition): Unread | undefined {
    return this.unexpandedUses.size === 0 ? undefined : this.unexpandedUses.get(this.moduleOf(definition));
  }

  /** The first unread code that a call may lead into. A use that failed to expand declares only words that it can write. */
  unreadTargetOf({ name, context }: Call, unread: readonly Unread[]): Unread | undefined {
    const { macros, definitions } = this.graph.resolver;
    this.aliases ??= new Set(
      definitions.ofKind("use").flatMap(({ symbol }) => symbol.leaves?.map(({ alias }) => alias)),
    );
    const isAlias = this.aliases.has(name);
    return unread.find(({ macroCall: use }, index) => {
      if (!use || isAlias || index >= MOST_USES_TO_ASK || macros.mayDeclare(use, name)) return true;
      // Outside code may call back into a trait's impl, under any name.
      return context === "exec" && macros.mentions(use, "impl") && macros.mentions(use, "for");
    });
  }

  /** The `include!`s in a body, or in a macro's definition. */
  inclusionsInCodeOf(definition: Definition): Inclusion[] {
    const { definitions, tree } = this.graph.resolver;
    const { file } = definition;
    return tree
      .inclusionsIn(file)
      .filter(({ request }) => !request.isItem && definitions.at(file, request.start) === definition);
  }

  /** The groups that are on in every crate that imports theirs. */
  private defaultGroupsFor({ file }: Definition): Definition[] {
    const { tree } = this.graph.resolver;
    const crate = tree.modulesOf(file)[0]?.crate;
    return this.sharedBy(file).defaultGroups.filter((group) => tree.modulesOf(group.file)[0]?.crate !== crate);
  }

  sharedBy(file: CodebaseFile): Shared {
    const family = this.graph.familyOf(file);
    let shared = this.shared.get(family);
    if (!shared) this.shared.set(family, (shared = { defaultGroups: [] }));
    return shared;
  }
}
