// The HTML report, as Chromium shows it.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, describe, expect, test } from "vitest";
import { ROOT, crate, folder, run, runJson } from "../support/project.js";
import { needs } from "../support/tools.js";

const DEMO = join(ROOT, "fixtures/demo");
const inVerus = (code) => `verus! {\n${code}\n}\n`;

let browser;
afterAll(() => browser?.close(), 60_000);

/** Opens a project's report. The test fails if the page logs an error or asks for anything but itself. */
async function open(context, root, { status = 0, ...options } = {}) {
  browser ??= await chromium.launch({ executablePath: needs(context, "chromium") });
  const file = join(folder(), "report.html");
  expect(run(root, ["report", "-o", file]).status).toBe(status);
  const page = await browser.newPage(options);
  const url = pathToFileURL(file).href;
  const trouble = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("request", (request) => request.url() === url || trouble.push(request.url()));
  context.onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const kinds = (page) => texts(page, "#sites td:nth-child(2)");

describe("the page", { timeout: 180_000 }, () => {
  test("agrees with trust, count and axioms", async (context) => {
    const page = await open(context, DEMO);
    const { functions } = runJson(DEMO, ["trust"]);
    const statuses = await texts(page, ".tile .tag");
    expect(statuses).toHaveLength(5);
    const counts = statuses.map((status) => String(functions.filter((each) => each.status === status).length));
    expect(await texts(page, ".tile strong")).toEqual(counts);
    const { spec, proof, exec, rust } = runJson(DEMO, ["count", "loc"]).totals;
    expect(await page.getAttribute("#folders .bar", "aria-label")).toBe(
      `${spec} spec, ${proof} proof, ${exec} exec, ${rust} rust`,
    );
    const { axioms } = runJson(DEMO, ["axioms"]);
    const tiers = ["numeric", "set", "machine"].map((tier) =>
      String(axioms.filter((each) => each.tier === tier).length),
    );
    expect(await texts(page, ".tier b")).toEqual(tiers);
  });

  test("sorts and filters the sites", async (context) => {
    const page = await open(context, DEMO);
    expect(await texts(page, "#sites .reach")).toEqual(["2", "2", "2", "1"]);
    await page.getByRole("button", { name: "Kind" }).click();
    expect(await kinds(page)).toEqual(["admit", "assume", "axiom", "external-body"]);
    await page.getByRole("button", { name: "Kind" }).click();
    expect(await kinds(page)).toEqual(["external-body", "axiom", "assume", "admit"]);
    await page.getByLabel("Filter sites").fill("STORAGE usize");
    expect(await kinds(page)).toEqual(["axiom"]);
    await page.getByLabel("Filter sites").fill("");
    await page.getByLabel("Sites to show").selectOption("waived");
    expect(await texts(page, "#sites td:nth-child(n+4)")).toEqual([
      expect.stringContaining("ensures self.log() =="),
      expect.stringContaining("the operating system is trusted"),
    ]);
  });

  test("leads from a site to a function's chains by keyboard alone", async (context) => {
    const page = await open(context, DEMO);
    const tabTo = async (selector) => {
      for (let presses = 0; presses < 60; presses++) {
        await page.keyboard.press("Tab");
        if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
      }
      throw new Error(`Tab never reaches ${selector}`);
    };
    await tabTo("#sites input");
    await page.keyboard.type("admit");
    await tabTo(".reach");
    await page.keyboard.press("Enter");
    expect(await texts(page, "#functions .name")).toEqual(["theorem_merging_keeps_money", "lemma_total_of_both"]);
    await tabTo("#functions .name");
    await page.keyboard.press("Enter");
    expect(await page.evaluate(() => document.activeElement.id)).toBe("chains");
    expect(await texts(page, ".step")).toEqual(["theorem_merging_keeps_money", "lemma_total_of_both", "admit"]);
    expect(await page.locator(".chain path").count()).toBe(4);
  });

  test("follows the system's theme until one is chosen", async (context) => {
    const page = await open(context, DEMO, { colorScheme: "dark" });
    const brightness = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await brightness()).toBeLessThan(50);
    await page.getByLabel("Theme").selectOption("light");
    expect(await brightness()).toBeGreaterThan(200);
  });

  test("keeps source text as text", async (context) => {
    const markup = "</script><!--<script><img src=x onerror=alert(1)>&amp;$&";
    const path = "src/<b></script><i>.rs";
    const code = `proof fn l() {\n    assume(a); // proofsweep: allow(assume) -- ${markup}\u202e\n}`;
    const page = await open(context, crate({ [path]: inVerus(code) }));
    expect(await page.textContent("#sites pre")).toContain(markup);
    expect(await page.textContent("#sites td:last-child")).toBe(`${markup}\\u{202e}`);
    expect(await page.textContent("#sites .place")).toBe(`${path}:3`);
    expect([await page.locator("script").count(), await page.locator("img, i").count()]).toEqual([2, 0]);
  });

  test("says first of all that a file was not read", async (context) => {
    const page = await open(context, crate({ "src/lib.rs": "mod a;", "src/a.rs": "/* open" }), { status: 2 });
    expect(await page.textContent("main > :first-child")).toMatch(/^Incomplete: 1 path.*src\/a\.rs:1/);
  });

  test("draws only a page's worth of 15,000 functions in one chain", async (context) => {
    const lemmas = Array.from(
      { length: 15_000 },
      (_, n) => `proof fn l${n}() { ${n < 14_999 ? `l${n + 1}` : "admit"}(); }`,
    );
    const page = await open(context, crate({ "src/lib.rs": inVerus(lemmas.join("\n")) }));
    expect(await texts(page, "#sites .reach")).toEqual(["15,000"]);
    expect((await texts(page, ".step")).slice(-3)).toEqual(["l7", "l14999", "admit"]);
    await page.getByRole("button", { name: "14,991 more steps" }).click();
    expect(await page.textContent("#chains > button")).toBe("Show more (14,941 left)");
    await page.locator("#functions").getByRole("button", { name: "Next" }).click();
    expect(await page.textContent("#functions [role=status]")).toBe("11–20 of 15,000");
    await page.getByLabel("Filter functions").fill("l14998");
    expect(await texts(page, "#functions .name")).toEqual(["l14998"]);
    expect(await page.locator("*").count()).toBeLessThan(1000);
  });
});

describe("the command", () => {
  test("writes the same page every time", () => {
    const [a, b] = ["a.html", "b.html"].map((name) => join(folder(), name));
    expect(run(DEMO, ["report", "-o", a]).stdout).toMatch(/^Wrote .*a\.html: \d+ functions/);
    run(DEMO, ["report", "-o", b, "--jobs", "1"]);
    expect(readFileSync(a, "utf8")).toBe(readFileSync(b, "utf8"));
  });

  test.each([
    [[], "-o FILE.html"],
    [["-o", "src/lib.rs"], "is a source file"],
    [["-o", "src"], "cannot be written"],
    [["-o", "page.html", "nowhere"], "nowhere"],
  ])("refuses %j", (args, naming) => {
    const root = crate({ "src/lib.rs": "fn f() {}" });
    const { status, stderr } = run(root, ["report", ...args]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(naming)]);
    expect([readFileSync(join(root, "src/lib.rs"), "utf8"), existsSync(join(root, "page.html"))]).toEqual([
      "fn f() {}",
      false,
    ]);
  });
});
