/** npm run fuzz -- [--seconds N] [--seed N] DIR…  Failing texts are saved in .cache/fuzz/, as is the one being tried. */
import { mkdirSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { causeOf } from "../src/common/problem.js";
import { discover } from "../src/workspace/discover.js";
import { Disk } from "../src/workspace/files/disk.js";
import { mutantOf, runTrial } from "./fuzzing/trial.js";

const FOLDER = ".cache/fuzz";
/** Longer samples only mean fewer trials. */
const LONGEST_SAMPLE = 20_000;
const SLOW_MS = 5000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: "string", default: "600" }, seed: { type: "string", default: "0" } },
});
const disk = new Disk(process.cwd());
const { files } = discover(disk, { paths: positionals.length > 0 ? positionals : ["fixtures"] });
const samples = files.map((path) => disk.read(path).text).filter(({ length }) => length <= LONGEST_SAMPLE);
if (samples.length === 0) throw new Error("no .rs file to mutate");
mkdirSync(FOLDER, { recursive: true });

const deadline = performance.now() + Number(values.seconds) * 1000;
let [trials, fixed, failures] = [0, 0, 0];
for (; performance.now() < deadline; trials++) {
  const seed = Number(values.seed) + trials;
  const text = mutantOf(samples, seed);
  // If the trial hangs, this is what it hangs on.
  writeFileSync(`${FOLDER}/current.rs`, text);
  const start = performance.now();
  try {
    fixed += Number(await runTrial(text, seed));
    if (performance.now() - start > SLOW_MS) throw new Error("it took too long");
  } catch (error) {
    failures++;
    writeFileSync(`${FOLDER}/${seed}.rs`, text);
    console.log(`${FOLDER}/${seed}.rs: ${causeOf(error).split("\n", 1).join("")}`);
  }
}
console.log(`${trials} trials on ${samples.length} samples, ${fixed} of them fixed: ${failures} failures`);
process.exitCode = failures === 0 ? 0 : 1;
