/** A comparison, and the terms on which it is judged. */
import type { Meta } from "../../syntax/attributes.js";
import type { Item, ItemKind } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { Comparison, type Inputs } from "../comparison/comparison.js";
import { isUntouched, type FilePair, type ItemPair } from "../comparison/pairing.js";
import { partsOf } from "../comparison/parts.js";
import type { Version } from "../comparison/version.js";
import { matcherFor } from "../trust/naming.js";
import type { Located } from "./change.js";

/** Items are named as for `trust --of`. */
export interface Terms {
  /** The functions whose bodies are the solver's to write. */
  readonly tasks?: readonly string[] | undefined;
  /** The items to leave out of the comparison. */
  readonly ignore?: readonly string[] | undefined;
  /** Whether the old version's asserts are part of the claim. */
  readonly keepAsserts?: boolean | undefined;
}

/** How much of an item differs. */
export type Extent = "nothing" | "proof" | "code";

export class Edit extends Comparison {
  /** In the new version. */
  readonly tasks: Located[] = [];
  /** The names among `terms.tasks` that the old version has. */
  readonly foundTasks = new Set<string>();
  /** These two hold the items of both versions. */
  private readonly taskItems = new Set<Item>();
  private readonly ignoredItems = new Set<Item>();
  private readonly counterparts = new Map<Item, { file: FilePair; pair: ItemPair }>();

  constructor(
    inputs: Inputs,
    readonly terms: Terms,
  ) {
    super(inputs);
    for (const file of this.edited) {
      for (const pair of file.pairs) this.counterparts.set(pair.old, { file, pair }).set(pair.now, { file, pair });
    }
    const oldFiles = inputs.before.map(({ source }) => source);
    for (const name of terms.tasks ?? []) {
      for (const task of itemsNamed(this.before, oldFiles, name, "fn")) this.addTask(name, task);
    }
    for (const name of terms.ignore ?? []) {
      const named = [...itemsNamed(this.before, oldFiles, name), ...itemsNamed(this.after, [...this.compared], name)];
      for (const { item } of named) if (!item.parent?.target) this.ignoredItems.add(item);
    }
  }

  /** Whether a solver writes code, and so may add items. */
  get hasTasks(): boolean {
    return this.taskItems.size > 0;
  }

  isTask(item: Item): boolean {
    return this.taskItems.has(item);
  }

  /** Whether it is a task or is declared in one. */
  isInTask(item: Item | undefined): boolean {
    return isWithin(item, this.taskItems);
  }

  isIgnored(item: Item | undefined): boolean {
    return isWithin(item, this.ignoredItems);
  }

  /** For an item of either version. One without a counterpart, as inside a macro, counts as edited in its proof. */
  extentOf(item: Item): Extent {
    const { file, pair } = this.counterparts.get(item) ?? {};
    if (!file || !pair) return "proof";
    if (isUntouched(file, pair)) return "nothing";
    return partsOf(file.before, pair.old).body.key === partsOf(file.after, pair.now).body.key ? "proof" : "code";
  }

  private addTask(name: string, task: Located): void {
    this.foundTasks.add(name);
    if (this.taskItems.has(task.item)) return;
    const { file, pair } = this.counterparts.get(task.item) ?? {};
    const kept = this.compared.has(task.file) ? task : undefined;
    const now = file && pair ? { file: file.after, item: pair.now } : kept;
    this.taskItems.add(task.item);
    if (!now) return;
    this.taskItems.add(now.item);
    this.tasks.push(now);
  }
}

function actsEverywhere({ kind, attributes }: Item): boolean {
  const isGlobal = ({ name }: Meta): boolean => /^verifier::(?:type_invariant|external_\w+_specification)$/.test(name);
  return (
    kind === "impl" ||
    kind === "assume-specification" ||
    kind === "global" ||
    attributes.some(({ metas }) => metas.some(isGlobal))
  );
}

function isWithin(inner: Item | undefined, items: ReadonlySet<Item>): boolean {
  for (let item = inner; item && items.size > 0 && !actsEverywhere(item); item = item.parent)
    if (items.has(item)) return true;
  return false;
}

function itemsNamed(version: Version, files: readonly SourceFile[], name: string, kind?: ItemKind): Located[] {
  const matches = matcherFor(name);
  const named = files.flatMap((file) =>
    file.outline.items.flatMap((item) => {
      const isCandidate = item.name !== "" && !item.inMacro && item.kind === (kind ?? item.kind);
      const definition = isCandidate ? version.definitionOf(file, item) : undefined;
      if (!definition) return [];
      const fullName = version.resolver.fullName(definition);
      return matches({ fullName, line: definition.symbol.line, path: file.path }) ? [{ file, item }] : [];
    }),
  );
  // `len` means the function of that name, and not every method too.
  const exact = named.filter(({ item }) => qualifiedName(item) === name);
  return exact.length > 0 ? exact : named;
}
