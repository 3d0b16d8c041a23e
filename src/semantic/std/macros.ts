/** The standard macros that need no import. */
import { spaced } from "./crates.js";

/** These print the text of their argument. */
export const ECHOING_MACROS: ReadonlySet<string> = new Set(spaced("assert dbg debug_assert"));

/** These take expressions, and compile them as they are written. */
export const EXPRESSION_MACROS: ReadonlySet<string> = new Set([
  ...ECHOING_MACROS,
  ...spaced(`assert_eq assert_ne debug_assert_eq debug_assert_ne eprint eprintln format format_args panic print println
  unreachable vec write writeln`),
]);

export const STANDARD_MACROS: ReadonlySet<string> = new Set([
  ...EXPRESSION_MACROS,
  ...spaced(`cfg column compile_error concat env file include include_bytes include_str line matches module_path
  option_env stringify thread_local todo try unimplemented`),
]);
