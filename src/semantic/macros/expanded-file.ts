/** A file's text after expansion, read as any other file is. */
import { SourceFile, type Dialect } from "../../syntax/source-file.js";
import type { Application, Passage } from "./passage.js";

export class ExpandedFile extends SourceFile {
  private readonly applicationIds = new Map<Application, number>();

  constructor(
    readonly passage: Passage,
    dialect: Dialect,
  ) {
    super(passage.path, passage.text, dialect);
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
