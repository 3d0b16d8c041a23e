/** A file's text after expansion, read as any other file is. */
import type { Item } from "../../syntax/outline/model.js";
import { markVerified } from "../../syntax/outline/modes.js";
import { SourceFile, type Dialect } from "../../syntax/source-file.js";
import type { Application, Passage } from "./passage.js";

export class ExpandedFile extends SourceFile {
  private readonly applicationIds = new Map<Application, number>();

  constructor(
    readonly passage: Passage,
    dialect: Dialect,
  ) {
    super(passage.path, passage.text, dialect);
    this.leaveOutOfWrappers();
  }

  /** `verus!` sees a use inside it, but not the items that the use makes. Those are plain Rust unless they opt in. */
  private leaveOutOfWrappers(): void {
    const { outline, passage, tokens } = this;
    const containerOf = (token: number): Passage => passage.containerAt(tokens.start(token));
    const unseen = new Set<Item>();
    for (const item of outline.items) {
      const { wrapper, parent } = item;
      const isUnseen = wrapper
        ? containerOf(wrapper.opener) !== containerOf(item.keyword) && isPlainRust(item)
        : parent !== undefined && unseen.has(parent);
      if (isUnseen) unseen.add(Object.assign(item, { inVerus: false }));
    }
    if (unseen.size > 0) markVerified(this.tokens, outline);
  }

  /** Equal for two names only where they can mean one variable: a macro's own variables are hidden from its arguments. */
  variableKey(name: string, token: number): string {
    const application = name === "self" ? undefined : this.passage.applicationAt(this.tokens.start(token));
    if (!application) return name;
    const id = this.applicationIds.get(application) ?? this.applicationIds.size;
    this.applicationIds.set(application, id);
    return `${name}#${id}`;
  }
}

function isPlainRust({ mode, clauses, children }: Item): boolean {
  return mode === "exec" && clauses.length === 0 && children.every((child) => child.wrapper ?? isPlainRust(child));
}
