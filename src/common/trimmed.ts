const NONE: readonly never[] = [];

/** For a list that is kept. One that grew by `push` or `filter` has room for at least 17, and most hold one or two. */
export function trimmed<Value>(values: readonly Value[]): readonly Value[] {
  return values.length === 0 ? NONE : values.slice();
}
