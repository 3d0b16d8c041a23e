// summary-accuracy on what proofsweep itself prints, so that a change of wording cannot blind it.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, crate, folder, review, run } from "../support/project.js";

function output(args, env = {}) {
  const root = folder();
  cpSync(join(ROOT, "fixtures/demo"), join(root, "demo"), { recursive: true });
  return run(root, args, { env }).stdout;
}

async function complaints(report) {
  const root = crate({ "src/lib.rs": "", "saved.log": report });
  return (await review(root, ["summary-accuracy"])).findings.map(({ message }) => message);
}

const oneMore = (number) => String(Number(number) + 1);

test.for([
  [["review"], /\d+(?= warnings? in |\swarnings?, )/],
  [["review", "--notes"], /\d+(?= notes? in )/],
  [["review"], /\d+(?= notes? in )/],
  [["review", "--statistics"], /\d+(?= notes? in )/],
  [["holes"], /(?<=^Holes +)\d+/m],
  [["holes"], /(?<=^Axioms +)\d+/m],
  [["holes"], /(?<=^Files +)\d+/m],
  [["holes"], /(?<=: )\d+(?= holes?)/],
  [["holes"], /\d+(?= {2}external-body$)/m],
  [["holes", "-r", "."], /(?<=^Holes +)\d+/m],
])("the text of %j holds, until the figure at %s is changed", async ([args, figure]) => {
  const report = output(args);
  expect(await complaints(report)).toEqual([]);
  const [listed] = figure.exec(report);
  const found = await complaints(report.replace(figure, oneMore));
  expect(found).toHaveLength(1);
  expect(found[0]).toMatch(
    args.includes("--statistics") ? /of findings/ : `${oneMore(listed)}, but the report lists ${listed}`,
  );
});

test("a finding that was cut out is missed, in colour and with CRLF too", async () => {
  const report = output(["review"], { FORCE_COLOR: "1" });
  expect(report).toContain("\u001b[");
  const blocks = report.split("\n\n");
  expect(await complaints(blocks.slice(1).join("\n\n").replaceAll("\n", "\r\n"))).toHaveLength(1);
});

test("runs that were appended to one log are counted apart", async () => {
  const runs = [["review"], ["holes"], ["review", "--statistics"], ["review", "--format", "short"], ["holes"]];
  expect(await complaints(runs.map((args) => output(args)).join(""))).toEqual([]);
});
