/** Spares a search through globs the scopes that lack the name, and shares the answers for names that all lack. */
import type { GlobReach, Opened } from "./glob-reach.js";
import { perhapsExternal, type Resolution } from "./resolution.js";
import type { Scope } from "./scope.js";

const NOWHERE: readonly Opened[] = [];

export class GlobIndex {
  private readonly indexed = new Set<Scope>();
  private readonly holders = new Map<string, Set<Scope>>();
  private readonly outsideAnswers = new Map<string, Map<string, Resolution>>();

  add({ opened }: GlobReach): void {
    for (const { scope, viewers } of opened) {
      // The scope that a search starts in is always asked.
      if (viewers.length === 0 || this.indexed.has(scope)) continue;
      this.indexed.add(scope);
      for (const name of scope.declared.keys()) this.addHolder(name, scope);
      for (const name of scope.imported.keys()) this.addHolder(name, scope);
    }
  }

  private addHolder(name: string, scope: Scope): void {
    const holders = this.holders.get(name);
    if (holders) holders.add(scope);
    else this.holders.set(name, new Set([scope]));
  }

  /** Those that declare or import the name, among the scopes of a reach that was added. */
  holding({ opened }: GlobReach, name: string): readonly Opened[] {
    const holders = this.holders.get(name);
    return holders ? opened.filter(({ scope }) => holders.has(scope)) : NOWHERE;
  }

  /** What the globs of outside modules may supply. */
  outside({ externalPaths, externalKey }: GlobReach, name: string, isOpen: boolean): Resolution {
    const key = isOpen ? `${externalKey} open` : externalKey;
    let answers = this.outsideAnswers.get(key);
    if (!answers) this.outsideAnswers.set(key, (answers = new Map<string, Resolution>()));
    let answer = answers.get(name);
    if (!answer) {
      const paths = externalPaths.map((path) => [...path, name]);
      answers.set(name, (answer = perhapsExternal(paths, isOpen)));
    }
    return answer;
  }
}
