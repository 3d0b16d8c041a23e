/** What functions make of one subject, each computed once. */
export class Derived<Subject> {
  private readonly results = new Map<object, unknown>();

  of<Result>(derive: (subject: Subject) => Result, subject: Subject): Result {
    let result = this.results.get(derive) as Result;
    if (result === undefined && !this.results.has(derive)) this.results.set(derive, (result = derive(subject)));
    return result;
  }

  keepOnly(isKept: (derive: object) => boolean): void {
    for (const derive of this.results.keys()) if (!isKept(derive)) this.results.delete(derive);
  }
}
