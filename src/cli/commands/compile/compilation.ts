/** Checks packages and runs their tests, keeping account of all that cargo says. */
import { readMessages, startOf, type Messages } from "../../../features/compile/messages.js";
import { requiredFeatureFlags, targetFlag, type Target } from "../../../features/compile/targets.js";
import { readTestOutput, testFailure, type TestCounts } from "../../../features/compile/test-output.js";
import { compareText, type Problem } from "../../../common/problem.js";
import { cargo, type Package } from "../../../workspace/cargo/run.js";
import type { FileSystem } from "../../../workspace/files/file-system.js";
import { complaintOf } from "../../../workspace/program.js";
import { progressBar } from "../support/progress.js";
import { FindingCollector } from "./collector.js";
import type { Build } from "./plan.js";

export class Compilation {
  readonly collector: FindingCollector;
  /** The root files of the packages' own targets that rustc looked at. */
  readonly compiled = new Set<string>();
  readonly counts: TestCounts = { passed: 0, failed: 0, ignored: 0 };
  /** The packages whose tests could not be built. */
  readonly untested: string[] = [];

  constructor(
    private readonly disk: FileSystem,
    private readonly cargoFlags: readonly string[],
    private readonly problems: Problem[],
  ) {
    this.collector = new FindingCollector(disk);
  }

  /** Returns whether it compiled. */
  async check({ package: owner, targets }: Build, allTargets: boolean): Promise<boolean> {
    const selection = allTargets ? ["--all-targets"] : (targets ?? []).map(targetFlag);
    return (await this.build(owner, ["check", ...selection, ...requiredFeatureFlags(targets ?? [])])) !== undefined;
  }

  /** Each test program has a run of its own, so that a crash is laid at the right door and stops no other. */
  async test({ package: owner, targets }: Build): Promise<void> {
    const features = requiredFeatureFlags(targets ?? []);
    const selection = targets?.filter(({ hasTests }) => hasTests).map(targetFlag);
    const built =
      selection?.length === 0
        ? { testPrograms: [] }
        : await this.build(owner, ["test", "--no-run", ...(selection ?? []), ...features]);
    if (!built) {
      this.untested.push(owner.name);
      return;
    }
    const programs = built.testPrograms.toSorted((a, b) => compareText(a.root, b.root));
    const documented = (targets ?? owner.targets).filter(({ hasDoctests }) => hasDoctests);
    const runs = [
      ...programs.map((target) => ({ target, flag: targetFlag(target) })),
      ...documented.map((target) => ({ target, flag: "--doc" })),
    ];
    const progress = progressBar(`Testing ${owner.name}`, 0);
    for (const [index, { target, flag }] of runs.entries()) {
      progress.update(index, runs.length, target.name);
      await this.runTests(owner, target, [flag, ...features]);
    }
    progress.clear();
  }

  private async build(owner: Package, args: readonly string[]): Promise<Messages | undefined> {
    const finished = await cargo(owner.directory, [...args, ...this.flagsFor(owner), "--message-format=json"]);
    const messages = readMessages(finished.stdout);
    for (const diagnostic of messages.diagnostics) this.collector.add(diagnostic, owner);
    const ownRoots = new Set(owner.targets.map(({ root }) => root));
    for (const { root } of messages.targets) if (ownRoots.has(root)) this.compiled.add(root);
    if (finished.succeeded) return messages;
    if (!messages.diagnostics.some(({ severity }) => severity === "error")) {
      const message = `cargo: ${complaintOf(finished)}`;
      this.problems.push({ path: this.disk.root.relative(owner.manifestPath), severity: "error", message });
    }
    return undefined;
  }

  private async runTests(owner: Package, target: Target, flags: readonly string[]): Promise<void> {
    const args = ["test", "--no-fail-fast", ...flags, ...this.flagsFor(owner)];
    const finished = await cargo(owner.directory, args, { RUST_TEST_NOCAPTURE: "0" });
    const { counts, failures } = readTestOutput(finished.stdout, target.root);
    if (!finished.succeeded && failures.length === 0) {
      // What the program said before it died comes after cargo's own lines about building and running it.
      const said = finished.stderr.split(/^ +(?:Running|Doc-tests) .*$/m).at(-1) ?? "";
      const message = `the tests of \`${target.name}\` did not finish: ${said.trim().replace(/\s+/g, " ")}`;
      failures.push(testFailure(message, [startOf(target.root)]));
    }
    this.counts.passed += counts.passed;
    this.counts.failed += Math.max(counts.failed, failures.length);
    this.counts.ignored += counts.ignored;
    for (const failure of failures) this.collector.add(failure, owner);
  }

  /** In a workspace's root, cargo would otherwise take the default members. */
  private flagsFor({ name }: Package): string[] {
    return [`--package=${name}`, ...this.cargoFlags];
  }
}
