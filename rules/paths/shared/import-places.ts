/** Where a new import from the standard library goes in a module. */
import {
  STANDARD_CRATES,
  countLeading,
  indentAt,
  itemLines,
  lineEndOf,
  ownLineStart,
  startBelowHeader,
  type Edit,
  type Item,
  type SourceFile,
  type Span,
} from "../../../src/rule-api.js";

interface Neighbours {
  /** The first run of imports from the standard library. */
  readonly standard: readonly Item[];
  /** The first import, or else the first item that is no `extern crate`. */
  readonly topmost: Item | undefined;
}

export class ImportPlaces {
  private readonly neighbours = new Map<Item | undefined, Neighbours>();
  private readonly edits = new Map<string, Edit[] | undefined>();

  constructor(private readonly file: SourceFile) {}

  /** None where the neighbouring item shares its line with other code. */
  editsFor(module: Item | undefined, path: string): readonly Edit[] | undefined {
    const key = `${module?.index ?? -1} ${path}`;
    if (!this.edits.has(key)) this.edits.set(key, this.findEdits(module, path));
    return this.edits.get(key);
  }

  private findEdits(module: Item | undefined, path: string): Edit[] | undefined {
    const { text } = this.file;
    const { standard, topmost } = this.neighbours.get(module) ?? this.findNeighbours(module);
    const earlier = countLeading(standard, (item) => sortKey(this.treeOf(item)) <= sortKey(path));
    const [above, neighbour] = [standard[earlier - 1], standard[earlier - 1] ?? standard[0] ?? topmost];
    if (!neighbour) return undefined;
    const anchor = neighbour.kind === "use" ? neighbour : outermost(neighbour);
    const start = above ? itemLines(this.file, above)?.end : ownLineStart(text, startBelowHeader(this.file, anchor));
    if (start === undefined || (start > 0 && text[start - 1] !== "\n")) return undefined;

    const lineEnd = lineEndOf(text);
    const line = {
      start,
      end: start,
      text: `${indentAt(text, this.file.rangeOf(anchor).start)}use ${path};${lineEnd}`,
    };
    // As an edit of its own, one blank line serves all the imports that are put here.
    return standard.length > 0 ? [line] : [line, { start, end: start + 1, text: lineEnd + text.charAt(start) }];
  }

  private findNeighbours(module: Item | undefined): Neighbours {
    const items = (module?.children ?? this.file.outline.roots).filter(({ kind }) => kind !== "extern-crate");
    const isImport = (item: Item): boolean => item.kind === "use" && !item.wrapper?.attributes.length;
    const isStandard = (item: Item): boolean =>
      isImport(item) && STANDARD_CRATES.has(this.treeOf(item).split("::", 1)[0] ?? "");
    const rest = items.some(isStandard) ? items.slice(items.findIndex(isStandard)) : [];
    const end = rest.findIndex((item) => !isStandard(item));
    const found = { standard: end < 0 ? rest : rest.slice(0, end), topmost: items.find(isImport) ?? items[0] };
    this.neighbours.set(module, found);
    return found;
  }

  private treeOf({ node }: Item): string {
    return node?.kind === "use" ? node.trees.map((tree) => this.file.canonical(tree)).join() : "";
  }
}

/** The item, or the outermost `verus!` around it. */
function outermost(item: Item): Span {
  let span: Span = item;
  for (let wrapper = item.wrapper; wrapper; wrapper = wrapper.outer) span = wrapper;
  return span;
}

/** As rustfmt orders them up to the 2021 style: modules before types, and lists last. */
function sortKey(tree: string): string {
  return tree.replace(/::(?=[A-Z])/g, "::z");
}
