/** Grows a generated project tenfold in one direction at a time. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { numeral } from "../src/report/terminal.js";
import { measure, proofsweep, type NodeBinary } from "./measure.js";

interface Direction {
  readonly name: string;
  readonly size: number;
  readonly words: readonly string[];
  /** The files of `src/`, by name. */
  readonly sources: (size: number) => Record<string, string>;
}

function repeated(count: number, make: (index: number) => string, separator = "\n"): string {
  return Array.from({ length: count }, (_, index) => make(index)).join(separator);
}

const inVerus = (code: string): string => `verus! {\n${code}\n}\n`;
const library = (code: string): Record<string, string> => ({ "lib.rs": inVerus(code) });
const holed = (index: number): string => `proof fn hole${index}(x: int) { assume(x > ${index}); }`;
const ordinary = (index: number): string => `pub fn step${index}(x: u64) -> (r: u64)
    requires x < 9,
    ensures r > x,
{
    let y: u64 = x + 1;
    assert(y > x);
    y
}`;

const DIRECTIONS: readonly Direction[] = [
  {
    name: "files",
    size: 500,
    words: ["review", "all"],
    sources: (size) => ({
      "lib.rs": repeated(size, (index) => `pub mod m${index};`),
      ...Object.fromEntries(
        Array.from({ length: size }, (_, index) => [`m${index}.rs`, inVerus(repeated(10, ordinary))]),
      ),
    }),
  },
  {
    name: "functions in one file",
    size: 2000,
    words: ["review", "all"],
    sources: (size) => library(repeated(size, ordinary)),
  },
  { name: "findings in one file", size: 5000, words: ["review"], sources: (size) => library(repeated(size, holed)) },
  {
    name: "findings on one line",
    size: 5000,
    words: ["review"],
    sources: (size) => library(repeated(size, holed, " ")),
  },
  {
    name: "fixes in one file",
    size: 2000,
    words: ["fix", "grouped-imports", "--diff"],
    sources: (size) => library(repeated(size, (index) => `use a::m${index}::{A${index}, B${index}};`)),
  },
  {
    name: "equal imports in one file",
    size: 2000,
    words: ["review", "all"],
    sources: (size) => library(repeated(size, () => "use a::{b, c};")),
  },
  {
    name: "macros that write functions",
    size: 2000,
    words: ["trust"],
    sources: (size) =>
      library(
        repeated(
          size,
          (index) =>
            `macro_rules! m${index} { ($a:ident) => { fn $a() {} } } m${index}!(f${index}); fn g${index}() { f${index}(); }`,
        ),
      ),
  },
  {
    name: "functions in one cycle of calls",
    size: 10_000,
    words: ["trust"],
    sources: (size) =>
      library(
        repeated(
          size,
          (index) =>
            `proof fn f${index}() { f${(index + 1) % size}(); f${index >> 1}(); ${index % 100 === 0 ? "admit();" : ""} }`,
        ),
      ),
  },
];

function writeProject(root: string, sources: Readonly<Record<string, string>>): string {
  mkdirSync(join(root, "src"), { recursive: true });
  writeFileSync(join(root, "Cargo.toml"), '[package]\nname = "grown"\nedition = "2021"\n');
  for (const [name, text] of Object.entries(sources)) writeFileSync(join(root, "src", name), text);
  return root;
}

export function* scalingRows(nodes: readonly NodeBinary[], rounds: number): Generator<string[]> {
  for (const { name, size, words, sources } of DIRECTIONS) {
    const root = mkdtempSync(join(tmpdir(), "proofsweep-bench-"));
    try {
      const small = writeProject(join(root, "small"), sources(size));
      const large = writeProject(join(root, "large"), sources(size * 10));
      const work = { name: words.join(" "), input: `${numeral(size * 10)} ${name}`, yardstick: "A tenth as many" };
      for (const node of nodes) {
        const command = proofsweep(node, ...words);
        yield measure(work, node, { command, cwd: large }, { command, cwd: small }, rounds);
      }
    } finally {
      rmSync(root, { recursive: true });
    }
  }
}
