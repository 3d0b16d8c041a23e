/** Prints the rows of the table in docs/performance.md, which explains the options. */
import { chmodSync, existsSync, rmSync, statSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { basename, dirname, resolve } from "node:path";
import { parseArgs } from "node:util";
import { counted } from "../src/report/terminal.js";
import { discover } from "../src/workspace/discover.js";
import { Disk } from "../src/workspace/files/disk.js";
import { HEADING, measure, prepareNode, proofsweep, type CommandLine, type NodeBinary } from "./measure.js";
import { scalingRows } from "./scaling.js";
import { delayRows, memoryRow } from "./server.js";
import { stagedCopy } from "./staged-copy.js";

const USAGE = "usage: npm run bench -- [--node BINARY]… [--rounds N] [--only WORK]… [--scaling] [DIR…]";
const USUAL_WORKS = ["holes", "review all", "trust", "review", "review --staged", "diff --staged", "server"];
/** These run only when asked for: `history` needs a git repository, and `server memory` takes minutes. */
const WORKS = [...USUAL_WORKS, "history", "server memory"];
const HISTORY = "history --last 500";

function astGrep(): CommandLine {
  const platform = `${process.platform}-${process.arch}`;
  const program = [`${platform}-gnu`, platform]
    .map((name) => resolve(`tools/node_modules/@ast-grep/cli-${name}/ast-grep`))
    .find(existsSync);
  if (program === undefined) throw new Error("ast-grep is missing: run `npm ci --prefix tools --ignore-scripts`");
  chmodSync(program, 0o755);
  return [
    program,
    "scan",
    "--json=stream",
    "--inline-rules",
    "{id: u, language: rust, rule: {kind: qualified_type}}",
    ".",
  ];
}

async function* projectRows(
  cwd: string,
  works: readonly string[],
  nodes: readonly NodeBinary[],
  rounds: number,
): AsyncGenerator<string[]> {
  const sized = discover(new Disk(process.cwd()), { paths: [cwd] }).files.map((path) => ({
    path: resolve(path),
    size: statSync(path).size,
  }));
  const typical = sized.sort((a, b) => a.size - b.size)[sized.length >> 1];
  const large = sized[Math.floor(sized.length * 0.9)];
  if (!typical || !large) throw new Error(`${cwd} holds no .rs file`);
  const project = basename(basename(cwd) === "src" ? dirname(cwd) : cwd);
  const megabytes = (sized.reduce((sum, { size }) => sum + size, 0) / 1e6).toFixed(1);
  const whole = `${project} (${counted(sized.length, "file")}, ${megabytes} MB)`;
  for (const name of works.map((work) => (work === "history" ? HISTORY : work))) {
    const [input, selection] = name === "review" ? [`One file of ${project}`, ["-f", typical.path]] : [whole, []];
    const isStaged = name.endsWith("--staged");
    for (const node of nodes) {
      const session = { node, project, cwd, path: large.path };
      if (name === "server") yield* await delayRows(session, { command: astGrep(), cwd }, rounds);
      if (name === "server memory") yield await memoryRow(session);
      if (name.startsWith("server")) continue;
      const command = proofsweep(node, ...name.split(" "), ...selection, "--format", "json");
      const [yardstick, theirs] = yardstickFor(name, node);
      const work = { name, input: isStaged ? `A one-file commit to ${project}` : input, yardstick };
      const home = isStaged ? stagedCopy(cwd, typical.path, proofsweep(node)) : cwd;
      try {
        yield measure(work, node, { command, cwd: home }, { command: theirs, cwd }, rounds);
      } finally {
        if (isStaged) rmSync(home, { recursive: true });
      }
    }
  }
}

function yardstickFor(work: string, node: NodeBinary): [name: string, command: CommandLine] {
  if (work === "review") return ["An empty Node process", [node.path, "-e", "0"]];
  return work === "trust" || work === HISTORY
    ? ["`holes`", proofsweep(node, "holes", "--format", "json")]
    : ["ast-grep", astGrep()];
}

function printRow(cells: readonly string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      node: { type: "string", multiple: true, default: [process.execPath] },
      rounds: { type: "string", default: "5" },
      only: { type: "string", multiple: true, default: USUAL_WORKS },
      scaling: { type: "boolean" },
    },
  });
  const rounds = Number(values.rounds);
  if (!(rounds >= 1) || (positionals.length === 0 && !values.scaling)) throw new Error(USAGE);
  if (!values.only.every((work) => WORKS.includes(work))) throw new Error(`--only takes one of: ${WORKS.join(", ")}`);
  // npm runs scripts in the package's root, wherever it was started.
  const absolute = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);
  const nodes = values.node.map((path) => prepareNode(basename(path) === path ? path : absolute(path)));

  console.error(`${availableParallelism()} × ${cpus()[0]?.model ?? "unknown"}, medians of ${rounds}\n`);
  printRow(HEADING);
  printRow(HEADING.map(() => "---"));
  for (const folder of positionals) {
    for await (const row of projectRows(absolute(folder), values.only, nodes, rounds)) printRow(row);
  }
  if (values.scaling) for (const row of scalingRows(nodes, rounds)) printRow(row);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
