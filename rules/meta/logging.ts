import { posix } from "node:path";
import * as v from "valibot";
import {
  fileRule,
  lineEndOf,
  matchesGlobs,
  startOfItems,
  stemOf,
  stringsIn,
  type Fix,
  type NodeOf,
  type SourceFile,
} from "../../src/rule-api.js";

export default fileRule({
  id: "logging",
  group: "meta",
  house: true,
  fix: "unsafe",
  summary: "A program that does not copy its output to a log file.",
  explanation: `For projects whose tools each keep a record of their runs. A file that matches \`files\` and has a \`main\` must call the logging macro, and name a \`.log\` file in \`directory\`.

The fix defines the macro, which prints a line and appends it to the log, and calls it in place of \`println!\`. It is unsafe because the program then writes a file. There is no fix where a macro of that name is already in use, or nothing is printed.`,
  help: "print through a macro that also writes the log",
  example: {
    path: "src/bin/count.rs",
    bad: 'fn main() {\n    println!("3 files");\n}',
    good: 'use example::log;\n\nfn main() {\n    example::open_log("logs/count.log");\n    log!("3 files");\n}',
  },
  options: {
    files: v.optional(
      v.pipe(v.array(v.string()), v.description("Globs of the programs that must log, relative to their package.")),
      ["src/bin/*.rs", "src/bin/*/main.rs"],
    ),
    directory: v.optional(v.pipe(v.string(), v.nonEmpty(), v.description("The folder of the log files.")), "logs"),
    macro: v.optional(
      v.pipe(v.string(), v.regex(/^[A-Za-z_]\w*$/), v.description("The name of the logging macro.")),
      "log",
    ),
  },
  check({ file, place, options: { files, directory, macro }, report }) {
    const { outline } = file;
    const main = outline.roots.find(({ kind, name }) => kind === "fn" && name === "main");
    if (!main || !matchesGlobs(place.packagePath, files)) return;
    const program = stemOf(place) === "main" ? posix.basename(posix.dirname(place.packagePath)) : stemOf(place);
    const log = posix.join(directory, `${program === "src" ? (place.cargo?.name ?? "main") : program}.log`);
    const callsMacro = callsOf(file, macro).length > 0;
    if (callsMacro && namesLogFile(file, posix.dirname(log))) return;
    const isTaken = callsMacro || outline.items.some(({ kind, name }) => kind === "macro-rules" && name === macro);
    report({
      ...file.nameRangeOf(main),
      message: callsMacro
        ? `this program calls \`${macro}!\` but names no log file such as \`${log}\``
        : `this program does not copy its output to \`${log}\` with \`${macro}!\``,
      help: callsMacro ? `make \`${macro}!\` write to \`${log}\`` : undefined,
      fix: isTaken ? undefined : addLogging(file, macro, log),
    });
  },
});

function callsOf(file: SourceFile, macro: string): NodeOf<"macro-call">[] {
  return file.nodes("macro-call").filter(({ name }) => name === macro);
}

/** The folder and the file may be named apart, and joined at run time. */
function namesLogFile(file: SourceFile, directory: string): boolean {
  const paths = stringsIn(file).map((path) => posix.normalize(path));
  const namesFolder = directory === "." || paths.some((path) => `${path}/`.startsWith(`${directory}/`));
  return namesFolder && paths.some((path) => path.endsWith(".log"));
}

function addLogging(file: SourceFile, macro: string, log: string): Fix | undefined {
  const calls = callsOf(file, "println");
  if (calls.length === 0) return undefined;
  // A macro must be defined before its first use, so it goes above every item.
  const top = startOfItems(file);
  const definition = macroDefinition(macro, log).replaceAll("\n", lineEndOf(file.text));
  const renamings = calls.map(({ path: { start, end } }) => ({ start, end, text: macro }));
  return { safe: false, edits: [{ start: top, end: top, text: definition }, ...renamings] };
}

function macroDefinition(macro: string, log: string): string {
  return `macro_rules! ${macro} {
    () => {
        ${macro}!("")
    };
    ($($argument:tt)*) => {{
        let line = format!("{}\\n", format_args!($($argument)*));
        print!("{}", line);
        let _ = ::std::fs::create_dir_all(${JSON.stringify(posix.dirname(log))})
            .and_then(|()| ::std::fs::OpenOptions::new().create(true).append(true).open(${JSON.stringify(log)}))
            .and_then(|mut file| ::std::io::Write::write_all(&mut file, line.as_bytes()));
    }};
}

`;
}
