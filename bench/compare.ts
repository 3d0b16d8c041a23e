/** npm run bench -- [--rounds N] [--only WORK] DIR…, or npm run bench -- --scaling. See docs/performance.md. */
import { chmodSync, existsSync, statSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { basename, resolve } from "node:path";
import { parseArgs } from "node:util";
import { asLines, columns } from "../src/report/terminal.js";
import { discover } from "../src/workspace/discover.js";
import { Disk } from "../src/workspace/files/disk.js";
import { median, peakMemoryOf, proofsweep, timeOf, type CommandLine } from "./measure.js";
import { scalingTable } from "./scaling.js";

const EMPTY_NODE: CommandLine = [process.execPath, "-e", "0"];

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

function rowsFor(folder: string, rounds: number, only: string | undefined): string[][] {
  const sized = discover(new Disk(process.cwd()), { paths: [folder] }).files.map((path) => ({
    path: resolve(path),
    size: statSync(path).size,
  }));
  const typical = sized.sort((a, b) => a.size - b.size)[sized.length >> 1];
  if (!typical) throw new Error(`${folder} holds no .rs file`);
  const megabytes = (sized.reduce((sum, { size }) => sum + size, 0) / 1e6).toFixed(1);
  const works: [string, string[], string, CommandLine][] = [
    ["holes", ["holes"], "ast-grep", astGrep()],
    ["trust", ["trust"], "holes", proofsweep("holes", "--format", "json")],
    ["review all", ["review", "all"], "ast-grep", astGrep()],
    ["review one file", ["review", "-f", typical.path], "empty node", EMPTY_NODE],
  ];
  return works
    .filter(([name]) => only === undefined || name === only)
    .map(([name, words, yardstick, theirs]) => {
      const ours = proofsweep(...words, "--format", "json");
      const memory = peakMemoryOf(ours, folder);
      // In turn, so that a busy moment slows both sides alike.
      const runs = Array.from({ length: rounds }, () => ({ own: timeOf(ours, folder), other: timeOf(theirs, folder) }));
      const [own, other, ratio] = [
        runs.map((run) => run.own),
        runs.map((run) => run.other),
        runs.map((run) => run.own / run.other),
      ].map(median);
      const input = `${basename(resolve(folder))} (${sized.length} files, ${megabytes} MB)`;
      return [
        input,
        name,
        own?.toFixed(3) ?? "",
        memory.toFixed(0),
        yardstick,
        other?.toFixed(3) ?? "",
        ratio?.toFixed(2) ?? "",
      ];
    });
}

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { rounds: { type: "string", default: "5" }, only: { type: "string" }, scaling: { type: "boolean" } },
  });
  const rounds = Number(values.rounds);
  if (!(rounds >= 1) || (positionals.length === 0 && !values.scaling)) {
    throw new Error("usage: npm run bench -- [--rounds N] [--only WORK] DIR… | --scaling");
  }
  console.log(
    `${availableParallelism()} × ${cpus()[0]?.model ?? "unknown"}, Node ${process.version}, medians of ${rounds}\n`,
  );
  const heading = ["input", "work", "seconds", "peak MiB", "against", "seconds", "ratio"];
  const folders = positionals.map((folder) => resolve(process.env.INIT_CWD ?? ".", folder));
  const table = values.scaling
    ? scalingTable(rounds)
    : columns([heading, ...folders.flatMap((folder) => rowsFor(folder, rounds, values.only))], "llrrlrr");
  process.stdout.write(asLines(table));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
