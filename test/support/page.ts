// The HTML report in Chromium. A test file has one browser, which is closed after its last test.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, expect } from "vitest";
import { folder, run } from "./project.js";
import { needs } from "./tools.js";

let browser;
afterAll(() => browser?.close(), 60_000);

/** Opens a project's report. The test fails if the page logs an error or asks for anything but itself. */
export async function openReport(context, root, { args = [], status = 0, fragment = "", ...options } = {}) {
  browser ??= await chromium.launch({ executablePath: needs(context, "chromium") });
  const file = join(folder(), "report.html");
  expect(run(root, ["report", "-o", file, ...args])).toMatchObject({ status });
  const page = await browser.newPage(options);
  const url = pathToFileURL(file).href;
  const trouble = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("request", (request) => request.url().split("#")[0] === url || trouble.push(request.url()));
  context.onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(url + fragment);
  return page;
}

/** The text of each match that is shown. */
export const texts = (page, selector) => page.locator(selector).filter({ visible: true }).allTextContents();

export const press = (page, within, name) => page.locator(within).getByRole("button", { name, exact: true }).click();

/** The elements that reach past the right edge of the window, or that hide a part of their content. */
export function cutOff(page, within) {
  return page.locator(`${within} *`).evaluateAll((elements) =>
    elements
      .filter((element) => element.checkVisibility() && element.textContent.trim() !== "")
      .filter(
        (element) =>
          element.getBoundingClientRect().right > document.documentElement.clientWidth + 1 ||
          (getComputedStyle(element).overflow !== "visible" &&
            (element.scrollWidth > element.clientWidth + 1 || element.scrollHeight > element.clientHeight + 1)),
      )
      .map((element) => element.outerHTML.slice(0, 100)),
  );
}
