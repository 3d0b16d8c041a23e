/** What is known about names in crates whose source is not at hand. */

const wordsOf = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

export const STANDARD_CRATES = wordsOf("std core alloc");

/** The modules at the root of the standard crates that share their name with no macro. */
const PLAIN_MODULES = wordsOf(`
  alloc any arch array ascii backtrace borrow boxed cell char clone cmp collections convert default error f32 f64 ffi fmt
  fs future hash hint io iter marker mem net num ops option os path pin process ptr rc result slice str string sync task
  thread time`);

/** Whether the path names a module and nothing else, so that `a::{self}` and `a` import the same. */
export function isOnlyModule([crate = "", name = "", ...rest]: readonly string[]): boolean {
  if (!STANDARD_CRATES.has(crate)) return false;
  return rest.length === 0
    ? PLAIN_MODULES.has(name)
    : /^(?:sync::(?:atomic|mpsc)|collections::[a-z_]+)$/.test([name, ...rest].join("::"));
}
