/** Where a new import from the standard library goes in a module. */
import {
  STANDARD_CRATES,
  commentKind,
  countLeading,
  indentAt,
  itemLines,
  leadingComments,
  lineEndOf,
  ownLineStart,
  type Edit,
  type Item,
  type SourceFile,
} from "../../../../src/rule-api.js";

interface Neighbours {
  /** The first run of imports from the standard library. */
  readonly standard: readonly Item[];
  /** The first import, or else the first item that is no `extern crate`. */
  readonly first: Item | undefined;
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
    const { text, tokens } = this.file;
    const { standard, first } = this.neighbours.get(module) ?? this.findNeighbours(module);
    const earlier = countLeading(standard, (item) => sortKey(this.treeOf(item)) <= sortKey(path));
    const [above, neighbour] = [standard[earlier - 1], standard[earlier - 1] ?? standard[0] ?? first];
    if (!neighbour) return undefined;
    const token = neighbour.kind === "use" ? neighbour.first : outermostToken(neighbour);
    const start = above ? itemLines(this.file, above)?.end : this.lineAbove(token);
    if (start === undefined || (start > 0 && text[start - 1] !== "\n")) return undefined;

    const lineEnd = lineEndOf(text);
    const line = { start, end: start, text: `${indentAt(text, tokens.start(token))}use ${path};${lineEnd}` };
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
    const found = { standard: end < 0 ? rest : rest.slice(0, end), first: items.find(isImport) ?? items[0] };
    this.neighbours.set(module, found);
    return found;
  }

  private treeOf({ target }: Item): string {
    return target ? this.file.tokens.canonical(target) : "";
  }

  /** Above the item's own comments, but below a notice that opens the file. */
  private lineAbove(token: number): number | undefined {
    const { text, tokens } = this.file;
    const comments = leadingComments(this.file, token);
    const own = comments[0]?.start === 0 ? comments.find((each) => commentKind(text, each) !== "plain") : comments[0];
    return ownLineStart(text, own?.start ?? tokens.start(token));
  }
}

function outermostToken(item: Item): number {
  let { first } = item;
  for (let wrapper = item.wrapper; wrapper; wrapper = wrapper.outer) first = wrapper.first;
  return first;
}

/** As rustfmt orders them up to the 2021 style: modules before types, and lists last. */
function sortKey(tree: string): string {
  return tree.replace(/::(?=[A-Z])/g, "::z");
}
