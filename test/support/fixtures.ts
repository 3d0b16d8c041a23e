// A fixture is fixtures/rules/GROUP/RULE[.case].rs, or a folder RULE[.case]/ that holds a whole project.
//
//   //~ rule-id rule-id     one for each finding that starts on this line (`#~` in a manifest)
//   //@ path: tests/a.rs    where a single file is saved; the default is src/lib.rs
//   //@ edition: 2015
//   //@ select: holes       the rules to run; the default is RULE
//   //@ options: {"a": 1}   RULE's options, as JSON. A folder has a proofsweep.toml instead
//   //@ no-compile: why     keeps rustc away from a fixture with fixes. One that holds `verus!` needs no such line
//   //@ unsafe-breaks: why  rustc must reject what `fix --unsafe` makes of it
//   //@ cfg: feature="a"    rustc also compiles it with these space-separated `--cfg` values
//
// A file X.fixed or X.unsafe-fixed beside X.rs is what `fix` or `fix --unsafe` must make of it, once the `//~` markers
// are taken out. X.unsafe-fixed is needed only where it differs. UPDATE_FIXTURES=1 makes test/fixes.test.ts write them.
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { tomlValue } from "../../src/report/rules.js";
import { ROOT, manifest } from "./project.js";

const HOME = join(ROOT, "fixtures/rules");
const isExpectation = (name) => /\.(?:unsafe-)?fixed$/.test(name);

export function filesBelow(root) {
  return readdirSync(root, { recursive: true })
    .map(String)
    .filter((path) => statSync(join(root, path)).isFile())
    .sort();
}

export function optionsToml(rule, options) {
  return [
    `[rules.${rule}]`,
    ...Object.entries(options).map(([name, value]) => `${name} = ${tomlValue(value)}`),
    "",
  ].join("\n");
}

function directivesOf(text) {
  return Object.fromEntries([...text.matchAll(/^\/\/@ ([\w-]+):? *(.*)$/gm)].map(([, key, value]) => [key, value]));
}

function load(source) {
  const name = relative(HOME, source);
  const rule = name.split("/")[1].split(".")[0];
  const isFolder = statSync(source).isDirectory();
  const inner = isFolder ? filesBelow(source).filter((path) => !isExpectation(path)) : [""];
  const texts = inner.map((path) => readFileSync(join(source, path), "utf8"));
  const directives = directivesOf(texts.join("\n"));
  const paths = isFolder ? inner : [directives.path ?? "src/lib.rs"];
  const files = {
    "Cargo.toml": manifest("example", directives.edition),
    ...(directives.options ? { "proofsweep.toml": optionsToml(rule, JSON.parse(directives.options)) } : {}),
    ...Object.fromEntries(paths.map((path, index) => [path, texts[index]])),
  };
  /** Where each file of the project is kept in the repository. */
  const origins = Object.fromEntries(paths.map((path, index) => [path, join(source, inner[index])]));
  return { name, rule, select: directives.select?.split(/[, ]+/) ?? [rule], directives, files, origins };
}

export const FIXTURES = readdirSync(HOME).flatMap((group) =>
  readdirSync(join(HOME, group))
    .filter((name) => !isExpectation(name))
    .map((name) => load(join(HOME, group, name))),
);

/** The text of every Rust file among the fixtures. */
export const FIXTURE_SOURCES = FIXTURES.flatMap(({ files }) =>
  Object.entries(files).flatMap(([path, text]) => (path.endsWith(".rs") ? text : [])),
);

/** As `path:line rule`, sorted. */
export function markedFindings(files) {
  const marksIn = (line) => /(?:\/\/|#)~ ([\w -]+)/.exec(line)?.[1].trim().split(/ +/) ?? [];
  return Object.entries(files)
    .flatMap(([path, text]) =>
      text.split("\n").flatMap((line, index) => marksIn(line).map((rule) => `${path}:${index + 1} ${rule}`)),
    )
    .sort();
}

/** A marker is a comment, which would change what a fix may do to its line. */
export function withoutMarkers(text) {
  return text.replace(/[ \t]*(?:\/\/|#)~ [\w -]+/g, "");
}

/** Some fixtures lack a module or an included file on purpose. */
export function withoutPlannedGaps(problems) {
  return problems.filter(({ message }) => !/^`(?:mod absent|include!)` was not read/.test(message));
}
