// The HTML report, as an auditor uses it in Chromium.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cutOff, openReport, press, texts } from "../support/page.js";
import { ROOT, committed, crate, git, runJson, writeFiles } from "../support/project.js";

const DEMO = join(ROOT, "fixtures/demo");
const PHONE = { viewport: { width: 390, height: 700 }, hasTouch: true };
const inVerus = (code) => `verus! {\n${code}\n}\n`;
const lines = (count, lineOf) => Array.from({ length: count }, (_, n) => lineOf(n)).join("\n");
const kinds = (page) => texts(page, "#sites .kind");
const functions = (page) => texts(page, "#functions .name");
const steps = (page) => texts(page, "#chains .step");

const WIDE = `is_${"very_".repeat(50)}wide(x)`;

/** `root` has a contract of 41 conditions, and lies at the end of 12 forks. There are 36 sites in all. */
const deepCrate = () =>
  crate({
    "src/lib.rs": inVerus(`mod many;
proof fn top() { fork0(); }
${lines(12, (n) => `proof fn fork${n}() { assume(forked(${n})); ${n < 11 ? `fork${n + 1}()` : "root(1)"}; }`)}
#[verifier::external_body]
proof fn root(x: int)
    ensures
${lines(40, (n) => `        fact${n}(x),`)}
        ${WIDE},
{
    // the last line of the body
}`),
    "src/many/mod.rs": inVerus(
      `${lines(22, (n) => `proof fn m${n}() ensures ${lines(n < 10 ? 12 : 1, (k) => `p${k}(${n}),`)} { admit(); }`)}
#[verifier::external_body]
struct Opaque;`,
    ),
  });

describe("the page", { timeout: 300_000 }, () => {
  test("agrees with trust, count and axioms", async (context) => {
    const page = await openReport(context, DEMO);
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
    const page = await openReport(context, DEMO);
    expect(await texts(page, "#sites .reach")).toEqual(["2", "2", "2", "1"]);
    await press(page, "#sites", "Kind");
    expect(await kinds(page)).toEqual(["admit", "assume", "axiom", "external-body"]);
    await page.locator("#sites [aria-sort] button").click();
    expect(await kinds(page)).toEqual(["external-body", "axiom", "assume", "admit"]);
    await page.getByLabel("Filter sites").fill("STORAGE usize");
    expect(await kinds(page)).toEqual(["axiom"]);
    await page.getByLabel("Filter sites").fill("");
    await page.getByLabel("Waiver").selectOption("yes");
    expect(await texts(page, "#sites :is(.statement, .waiver)")).toEqual([
      expect.stringContaining("self.log() == old(self).log().push(amount)"),
      expect.stringContaining("the operating system is trusted"),
    ]);
    await page.getByLabel("Waiver").selectOption("");
    await page.getByLabel("Weight").selectOption("none");
    expect(await texts(page, "#sites td > code")).toEqual(["Disk"]);
  });

  test("leads from a site to a function's chains by keyboard alone", async (context) => {
    const page = await openReport(context, DEMO);
    const tabTo = async (selector) => {
      for (let presses = 0; presses < 80; presses++) {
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
    await tabTo("#chains .site");
    await page.keyboard.press("Enter");
    expect(await page.textContent("#chains .statement")).toContain("total(a + b) == total(a) + total(b)");
    expect(await page.locator("#chains .marked").evaluate((line) => [line.dataset.line, line.textContent])).toEqual([
      "23",
      "    admit();\n",
    ]);
  });

  test("shows the whole statement and source at the end of a chain, and has no tooltip", async (context) => {
    const page = await openReport(context, deepCrate(), { fragment: "#function=example::top" });
    expect(await page.locator("#chains pre").count()).toBe(0);
    await page.locator("#chains .site", { hasText: "external-body" }).click();
    const [statement, source] = await texts(page, "#chains pre");
    expect(statement.match(/fact\d+/g)).toHaveLength(40);
    expect(statement).toContain(WIDE);
    expect(source).toMatch(
      /^#\[verifier::external_body\]\n[^…]*wide\(x\),\n\{\n +\/\/ the last line of the body\n\}\n$/,
    );
    expect(await cutOff(page, "main")).toEqual([]);
    expect(await page.locator("body [title]").count()).toBe(0);
    await page.locator("#chains .site[aria-expanded=true]").click();
    expect(await page.locator("#chains pre").count()).toBe(0);
  });

  test("lists as many functions as a reach says, and shows the chosen one's chain to that site", async (context) => {
    const root = crate({
      "src/lib.rs": inVerus(`struct A; struct B;
impl A { proof fn step(&self) { assume(first()); } }
impl B { proof fn step(&self) {} }
proof fn other() { admit(); }
proof fn sure(a: A) { other(); a.step(); }
${lines(3, (n) => `proof fn unsure${n}() { other(); outside::make().step(); }`)}`),
    });
    const page = await openReport(context, root, { fragment: "#status=clean&functions=step" });
    expect(await texts(page, "#chains h2")).toEqual(["Chains"]);
    const row = page.locator("#sites tr", { hasText: "first()" });
    expect(await row.locator(".count button").allTextContents()).toEqual(["2", "+3 possibly"]);
    await row.locator(".reach").click();
    expect(await functions(page)).toEqual(["sure", "A::step"]);
    expect(await texts(page, "#functions .switcher button")).toEqual(["Certainly: 2", "Only possibly: 3"]);
    expect(await steps(page)).toEqual([]);
    await press(page, "#functions", "sure");
    expect(await steps(page)).toEqual(["sure", "A::step", "assume"]);
    await press(page, "#chains", "To every site");
    expect(await steps(page)).toEqual(["sure", "other", "admit", "A::step", "assume"]);

    await row.locator(".possibly").click();
    expect([await functions(page), await steps(page)]).toEqual([["unsure0", "unsure1", "unsure2"], []]);
    await press(page, "#functions", "unsure1");
    expect(await texts(page, "#chains h3")).toEqual(["May rest on the assume at src/lib.rs:3"]);
    expect(await steps(page)).not.toContain("other");
    expect(await page.locator("#chains .possible").count()).toBeGreaterThan(0);
  });

  test("keeps its state in the address, through a link, a reload, Back and Forward", async (context) => {
    const page = await openReport(context, deepCrate());
    const view = () =>
      page.evaluate(() => ({
        values: Array.from(document.querySelectorAll("input, select"), ({ value }) => value),
        sorts: Array.from(document.querySelectorAll("[aria-sort]"), (th) => th.textContent + th.ariaSort),
        text: document.querySelector("main").innerText,
      }));
    const views = [await view()];
    for (const act of [
      () => page.getByLabel("Filter sites").pressSequentially("many"),
      () => page.getByLabel("Kind").selectOption("admit"),
      () => press(page, "#sites", "Where"),
      () => press(page, "#sites", "Next"),
      () => page.getByLabel("Status").selectOption("holed"),
      () => press(page, "#functions", "fork3"),
    ]) {
      await act();
      expect(await view()).not.toEqual(views.at(-1));
      views.push(await view());
    }
    const link = page.url();
    expect(new URL(link).hash).toBe(
      "#sites=many&kind=admit&sites-sort=where&sites-page=2&status=holed&function=example::fork3",
    );
    await page.reload();
    expect(await view()).toEqual(views.at(-1));
    for (const earlier of views.slice(0, -1).reverse()) {
      await page.goBack();
      expect(await view()).toEqual(earlier);
    }
    await page.goForward();
    expect(await view()).toEqual(views[1]);
    await page.goto("about:blank");
    await page.goto(link);
    expect(await view()).toEqual(views.at(-1));
    expect(await page.evaluate(() => document.activeElement.id)).toBe("chains");
    await page.getByLabel("Kind").selectOption("");
    expect(await page.textContent("#sites [role=status]")).toBe("1–10 of 22");
  });

  test("tells namesakes apart in the address", async (context) => {
    const root = crate({
      "src/lib.rs": inVerus(
        `#[cfg(unix)] proof fn f() { assume(a); assume(b); }\n#[cfg(windows)] proof fn f() { admit(); }`,
      ),
    });
    const page = await openReport(context, root);
    await page.locator("#functions .name").last().click();
    await page.reload();
    expect(await steps(page)).toEqual(["f", "admit"]);
    await page.locator("#sites .reach").nth(1).click();
    await press(page, "#functions", "f");
    await page.reload();
    await page.locator("#chains .site").click();
    expect(await texts(page, "#chains .statement")).toEqual(["b\n"]);
  });

  test("applies nothing, and shows nothing, of an address that it cannot follow", async (context) => {
    const fragment = "#kind=constructor&status=%zz&sites-sort=-nope&sites-page=99&function=gone&site=lost";
    const page = await openReport(context, DEMO, { fragment });
    expect([await page.getByLabel("Kind").inputValue(), await page.getByLabel("Status").inputValue()]).toEqual([
      "",
      "",
    ]);
    expect(await kinds(page)).toHaveLength(4);
    expect(await texts(page, "#sites [aria-sort]")).toEqual(["Weight"]);
    expect(await page.textContent("#chains .empty")).toContain("gone, which is no function of this report");
    expect(await page.textContent("#functions .empty")).toContain("lost, which is no site of this report");
  });

  test("prints every site whole, dark on white, with no control", async (context) => {
    const root = deepCrate();
    const fragment = "#theme=dark&kind=admit&sites-page=2&folder=src/many&function=example::top";
    const page = await openReport(context, root, {
      fragment,
      colorScheme: "dark",
      viewport: { width: 680, height: 900 },
    });
    const onScreen = await page.innerText("main");
    await page.evaluate(() =>
      addEventListener("beforeprint", () => (window.rows = document.querySelectorAll("#sites .kind").length)),
    );
    const place = await page.evaluate(() => scrollY);
    await page.pdf();
    await expect.poll(() => page.evaluate(() => scrollY), { timeout: 60_000 }).toBe(place);
    expect(await page.evaluate(() => window.rows)).toBe(36);
    expect(await page.innerText("main")).toBe(onScreen);

    await page.emulateMedia({ media: "print" });
    await expect.poll(() => kinds(page), { timeout: 60_000 }).toHaveLength(36);
    const statements = (await texts(page, "#sites .statement")).map((text) => text.replace(/[\s,]/g, ""));
    const reported = runJson(root, ["holes"]).sites.map(({ statement }) => statement.replace(/[\s,]/g, ""));
    expect(statements.sort()).toEqual(reported.sort());
    expect(await texts(page, "#sites .source")).toHaveLength(36);
    expect(await texts(page, "button, input, select, summary")).toEqual([]);
    expect(await cutOff(page, "body")).toEqual([]);
    const colours = await page.evaluate(() => {
      const { color, backgroundColor } = getComputedStyle(document.body);
      return [color, backgroundColor, getComputedStyle(document.querySelector("section")).backgroundColor];
    });
    expect(colours).toEqual(["rgb(27, 34, 48)", "rgb(255, 255, 255)", "rgb(255, 255, 255)"]);
  });

  test("can be read and tapped on a phone", async (context) => {
    const page = await openReport(context, deepCrate(), { ...PHONE, args: ["--of", "top"] });
    await page.locator("#sites tr", { hasText: "fact39" }).getByText("Source").tap();
    await page.locator("#sites .source").waitFor();
    await page.locator("#reading").getByRole("button", { name: "example::top" }).tap();
    await page.locator("#chains .site", { hasText: "external-body" }).tap();
    expect(await cutOff(page, "body")).toEqual([]);
    const widths = await page
      .locator(".source, #chains .row > div")
      .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().width));
    expect(widths).toHaveLength(2 + 14 + 13);
    expect(Math.min(...widths)).toBeGreaterThan(220);
  });

  test.for([PHONE, {}])("keeps the reader's place and focus when a page is turned (%#)", async (options, context) => {
    const page = await openReport(context, deepCrate(), options);
    const next = page.locator("#sites").getByRole("button", { name: "Next" });
    await page.locator("#sites tbody tr").last().scrollIntoViewIfNeeded();
    await next.evaluate((button) => button.focus({ preventScroll: true }));
    const { y } = await next.boundingBox();
    expect(y).toBeGreaterThanOrEqual(0);
    for (const range of ["11–20", "21–30", "31–35", "31–35"]) {
      await page.keyboard.press("Enter");
      expect(await page.textContent("#sites [role=status]")).toBe(`${range} of 35`);
      expect(await next.evaluate((button) => button === document.activeElement)).toBe(true);
      expect(Math.abs((await next.boundingBox()).y - y)).toBeLessThan(2);
      const firstRow = await page.locator("#sites tbody tr").first().boundingBox();
      expect(firstRow.y - y).toBeGreaterThan(20);
      expect(firstRow.y - y).toBeLessThan(120);
    }
  });

  test("puts an exact name first, under any sort", async (context) => {
    const code = `${lines(12, (n) => `proof fn a${n}_push() { admit(); }`)}
struct S; impl S { proof fn PUSH() { admit(); } proof fn push() { admit(); } }`;
    const page = await openReport(context, crate({ "src/lib.rs": inVerus(code) }));
    await page.getByLabel("Filter functions").fill("push");
    await press(page, "#functions", "Function");
    expect((await functions(page)).slice(0, 3)).toEqual(["S::push", "S::PUSH", "a0_push"]);
    expect(await page.textContent("#functions [role=status]")).toBe("1–10 of 14, exact name first");
    await page.getByLabel("Filter sites").fill("push");
    expect((await texts(page, "#sites .name"))[0]).toBe("S::push");
  });

  test("filters to a folder by its row", async (context) => {
    const page = await openReport(context, deepCrate());
    const figures = () => texts(page, "#totals h2, :is(#sites, #functions) [role=status]");
    await page.locator("#folders tr", { hasText: "src/many" }).locator(".count").first().click();
    expect(await figures()).toEqual(["22 functions", "1–10 of 22", "1–10 of 22"]);
    expect(await texts(page, "#folders [aria-pressed=true]")).toEqual(["src/many"]);
    await press(page, "#folders", "src");
    expect(await figures()).toEqual(["14 functions", "1–10 of 13", "1–10 of 14"]);
    await page.locator("#sites .chip").click();
    expect(await figures()).toEqual(["36 functions", "1–10 of 35", "1–10 of 36"]);
  });

  test("says why a card or list is empty", async (context) => {
    const page = await openReport(context, crate({ "src/lib.rs": "fn plain() {}\nverus! { proof fn l() {} }" }));
    expect(await texts(page, ".empty")).toEqual([
      expect.stringContaining("declares no axiom"),
      expect.stringContaining("has no assume, admit, axiom"),
      expect.stringContaining("Choose a function"),
    ]);
    await press(page, "#functions", "plain");
    expect(await page.textContent("#chains .empty")).toContain("Verus proves nothing about it");
    await press(page, "#functions", "l");
    expect(await page.textContent("#chains .empty")).toContain("no call from it leads to a site");
    await page.locator(".tile", { hasText: "holed" }).click();
    await page.getByLabel("Filter functions").fill("x");
    expect(await page.textContent("#functions .empty p")).toBe("The filters hide all 2 functions: “x”; holed.");
    await press(page, "#functions", "Remove the filters");
    expect(await functions(page)).toEqual(["l", "plain"]);
  });

  test("shows the reading list that audit gives", async (context) => {
    const args = ["--of", "theorem_merging_keeps_money", "transfer"];
    const page = await openReport(context, DEMO, { args });
    const { assumptions, definitions } = runJson(DEMO, ["audit", ...args]);
    const places = (entries) => entries.map(({ path, line }) => `${path}:${line}`);
    expect((await texts(page, "[aria-label=theorems] .statement"))[0]).toContain("total(a + b) == total(b + a)");
    expect(assumptions).toHaveLength(3);
    expect(await texts(page, ".pane .place")).toEqual(places(assumptions));
    await page.locator(".pane tr", { hasText: "Disk::append" }).getByText("Chain from the theorem").click();
    expect(await steps(page)).toEqual(["transfer", "Disk::append", "external-body"]);
    await press(page, "#reading", `Definitions: ${definitions.length}`);
    expect(await texts(page, ".pane .place")).toEqual(places(definitions));
    await page.getByLabel("Filter definitions").fill("total");
    expect(await texts(page, ".definition")).toEqual([expect.stringContaining("total(amounts.drop_last())")]);
  });

  test("takes the configured theorems, and does without one that is gone", async (context) => {
    const naming = (name) =>
      crate({
        "proofsweep.toml": `[rules.tainted-theorem]\nfunctions = ["${name}"]\n`,
        "src/lib.rs": inVerus("proof fn safe() ensures 1 < 2 {}"),
      });
    const page = await openReport(context, naming("safe"));
    expect(await texts(page, "#reading :is(.name, .empty)")).toEqual([
      "example::safe",
      expect.stringContaining("No call"),
    ]);
    const without = await openReport(context, naming("gone"));
    expect(await without.textContent("#problems")).toContain("no reading list: no function is named gone");
  });

  test("includes the history chart, in the colours of the theme", async (context) => {
    const root = committed(crate({ "src/lib.rs": "/* open" }));
    for (const body of ["assume(a); admit();", "admit();"]) {
      writeFiles(root, { "src/lib.rs": inVerus(`proof fn l() { ${body} }`) });
      git(root, "commit", "-qam", "Prove");
    }
    const page = await openReport(context, root, { ...PHONE, args: ["--history", "commit"], colorScheme: "dark" });
    await press(page, "nav", "History");
    expect(await page.getAttribute("#history svg", "aria-label")).toMatch(/ to 1 in 3 commits/);
    expect(await page.locator("#history text").allTextContents()).toEqual(expect.arrayContaining(["assume", "admit"]));
    const ink = () => page.evaluate(() => getComputedStyle(document.querySelector("#history text")).fill);
    expect(await ink()).toBe("rgb(228, 232, 239)");
    await page.getByLabel("Theme").selectOption("light");
    expect(await ink()).toBe("rgb(27, 34, 48)");
    expect(await page.textContent("#problems")).toMatch(/^1 warning.*in the history chart: at \w{8}/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });

  test("follows the system's theme until one is chosen", async (context) => {
    const page = await openReport(context, DEMO, { colorScheme: "dark" });
    const brightness = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await brightness()).toBeLessThan(50);
    await page.getByLabel("Theme").selectOption("light");
    expect(await brightness()).toBeGreaterThan(200);
  });

  test("keeps source text, and the address, as text", async (context) => {
    const markup = "</script><!--<script><img src=x onerror=alert(1)>&amp;$&";
    const path = "src/<b></script><u>.rs";
    const code = `spec fn s() -> bool { "${markup}\u202e" == "" }
proof fn l() ensures s() {\n    assume("${markup}" == ""); // proofsweep: allow(assume) -- ${markup}\u202e\n}`;
    const fragment = `#${new URLSearchParams({ function: markup, site: markup })}`;
    const page = await openReport(context, crate({ [path]: inVerus(code) }), { args: ["--of", "l"], fragment });
    await page.locator("#sites summary").click();
    expect(await page.textContent("#sites .statement")).toContain(markup);
    expect(await page.textContent("#sites .source")).toContain(`${markup}\\u{202e}`);
    expect(await page.textContent(".definition")).toContain(`${markup}\\u{202e}`);
    expect(await page.textContent("#sites .waiver")).toBe(`Waived: ${markup}\\u{202e}`);
    expect(await page.textContent("#sites .place")).toBe(`${path}:4`);
    expect(await page.textContent("#chains .empty")).toContain(markup);
    expect([await page.locator("script").count(), await page.locator("img, u").count()]).toEqual([2, 0]);
  });

  test("says first of all that a file was not read", async (context) => {
    const page = await openReport(context, crate({ "src/lib.rs": "mod a;", "src/a.rs": "/* open" }), { status: 2 });
    expect(await page.textContent("main > :first-child")).toMatch(/^Incomplete: 1 path.*src\/a\.rs:1/);
  });

  test("draws only a page's worth of 15,000 functions in one chain", async (context) => {
    const lemmas = lines(15_000, (n) => `proof fn l${n}() { ${n < 14_999 ? `l${n + 1}` : "admit"}(); }`);
    const page = await openReport(context, crate({ "src/lib.rs": inVerus(lemmas) }));
    expect(await texts(page, "#sites .reach")).toEqual(["15,000"]);
    await page.locator("#sites .reach").click();
    await press(page, "#functions", "l0");
    expect((await steps(page)).slice(-3)).toEqual(["l7", "l14999", "admit"]);
    await page.getByRole("button", { name: "14,991 more steps" }).click();
    expect(await page.evaluate(() => document.activeElement.querySelector(".step").textContent)).toBe("l8");
    expect(await page.textContent(".chain > button")).toBe("Show more (14,941 left)");
    await press(page, "#functions", "Next");
    expect(await page.textContent("#functions [role=status]")).toBe("11–20 of 15,000");
    await page.getByLabel("Filter functions").fill("l14998");
    expect(await functions(page)).toEqual(["l14998"]);
    expect(await page.locator("*").count()).toBeLessThan(1000);
  });
});
