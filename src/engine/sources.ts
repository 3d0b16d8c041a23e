import { Lines } from "../syntax/lines.js";

/** The decoded texts that findings point into, by path. */
export class Sources {
  private readonly texts = new Map<string, string>();
  private readonly lineIndexes = new Map<string, Lines>();

  add(path: string, text: string): void {
    this.texts.set(path, text);
    this.lineIndexes.delete(path);
  }

  has(path: string): boolean {
    return this.texts.has(path);
  }

  /** Empty for a path that was not kept. */
  text(path: string): string {
    return this.texts.get(path) ?? "";
  }

  lines(path: string): Lines {
    const lines = this.lineIndexes.get(path) ?? new Lines(this.text(path));
    this.lineIndexes.set(path, lines);
    return lines;
  }
}
