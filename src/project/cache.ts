/** What outlasts a question: each task's result for a file until its text changes, and the resolved names. */
import { Codebase, type CodebaseParts } from "../semantic/codebase.js";

export class Cache {
  /** By path, then by the task and all else that it was given. */
  private readonly results = new Map<string, Map<string, unknown>>();
  /** Small numbers for long descriptions, which many files share. */
  private readonly ids = new Map<string, number>();
  private readonly idsOfObjects = new WeakMap<object, number>();
  private readonly codebases = new Map<string, Codebase>();

  /** A key that is equal for equal plain data. */
  keyOf(parts: readonly unknown[]): string {
    return parts.map((part) => this.idOf(part)).join();
  }

  result(path: string, key: string): unknown {
    return this.results.get(path)?.get(key);
  }

  keep(path: string, key: string, result: unknown): void {
    this.results.set(path, (this.results.get(path) ?? new Map<string, unknown>()).set(key, result));
  }

  /** The text of a file that has been read whole on this thread. */
  textOf(path: string): string | undefined {
    return this.result(path, "text") as string | undefined;
  }

  forget(isStale: (path: string) => boolean): void {
    for (const path of this.results.keys()) if (isStale(path)) this.results.delete(path);
  }

  /** The last codebase of these facts and crates, brought up to date, if its names still hold. Otherwise a new one. */
  codebase(task: string, parts: CodebaseParts): Codebase {
    const key = `${task}\n${parts.files[0]?.path ?? ""}`;
    const last = this.codebases.get(key);
    const codebase = last?.update(parts) ? last : new Codebase(parts);
    this.codebases.set(key, codebase);
    return codebase;
  }

  private idOf(value: unknown): number {
    const object = typeof value === "object" && value !== null ? value : undefined;
    let id = object && this.idsOfObjects.get(object);
    if (id !== undefined) return id;
    // The objects inside it stand as their ids, so that a large one that many files share is written once.
    const describe = (_key: string, part: unknown): unknown =>
      part !== value && typeof part === "object" && part !== null ? `\0${this.idOf(part)}` : part;
    const description = value === undefined ? "" : JSON.stringify(value, describe);
    this.ids.set(description, (id = this.ids.get(description) ?? this.ids.size));
    if (object) this.idsOfObjects.set(object, id);
    return id;
  }
}
