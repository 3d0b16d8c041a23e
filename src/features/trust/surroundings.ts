/** What a function gets from the items and modules around it. */
import { append } from "../../common/append.js";
import type { CallGraph } from "../../semantic/calls/graph.js";
import type { Family } from "../../semantic/calls/families.js";
import type { CodebaseFile } from "../../semantic/codebase.js";
import { scopeMembers, type Definition } from "../../semantic/names/definitions.js";
import type { Inclusion, Module } from "../../semantic/names/module-tree.js";

const DEFAULT_GROUP = "verifier::broadcast_use_by_default_when_this_crate_is_imported";

export type Enclosure = Definition | CodebaseFile;

interface Shared {
  readonly defaultGroups: Definition[];
  readonly layouts: Definition[];
  /** Item-level macro calls, by the macro's name. */
  readonly macroCalls: Map<string, Definition[]>;
}

export class Surroundings {
  private readonly outerItems = new Map<CodebaseFile, Enclosure[]>();
  private readonly broadcasts = new Map<Module | undefined, Definition[]>();
  private readonly shared = new Map<Family, Shared>();

  constructor(private readonly graph: CallGraph) {
    const { definitions } = graph.resolver;
    for (const layout of definitions.ofKind("global")) this.sharedBy(layout.file).layouts.push(layout);
    for (const call of definitions.ofKind("macro-call"))
      append(this.sharedBy(call.file).macroCalls, call.symbol.name, call);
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
    if (!shared) this.shared.set(family, (shared = { defaultGroups: [], layouts: [], macroCalls: new Map() }));
    return shared;
  }
}
