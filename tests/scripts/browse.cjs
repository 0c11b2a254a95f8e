// Opens HTML reports in headless Chromium, uses every control, and saves screenshots beside them.
// reports.sh runs this.
"use strict";

const assert = require("node:assert/strict");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

/** @typedef {import("playwright-core").Page} Page */

/** @type {(page: Page) => Promise<void>} */
async function assertFits(page) {
  const excess = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  assert(excess <= 0, `the page is ${excess} pixels wider than the window`);
}

/** @type {(page: Page) => Promise<void>} */
async function useTrees(page) {
  if (!(await page.locator("#trees").count())) return;
  const pair = page.locator(".pair:visible");
  const [small, large] = [pair.locator("svg").first(), pair.locator("svg").last()];
  const pairs = await page.locator(".pair").count();
  for (let position = 0; position < pairs; position++) {
    if (position > 0) await page.click("#next");
    const embeds = (await pair.getAttribute("data-images")) !== "[]";
    assert.equal(await large.locator(".image").count(), embeds ? await small.locator(".node").count() : 0);
    if (embeds && position === 0) {
      await small.locator(".node").first().hover();
      assert.equal(await pair.locator(".spot").count(), 2);
    }
  }
  assert(await page.isDisabled("#next"));
  await page.check("#actual");
  assert.equal(Math.round((await large.boundingBox()).width), Number(await large.getAttribute("width")));
  await assertFits(page);
  await page.uncheck("#actual");
  if (pairs > 1) await page.click("#previous");
}

/** @type {(page: Page) => Promise<void>} */
async function usePlot(page) {
  if (!(await page.locator("#growth").count())) return;
  for (const _ of [1, 2]) {
    await page.click("#logarithmic");
    const logarithmic = await page.isChecked("#logarithmic");
    assert.equal(await page.isVisible(".logarithmic"), logarithmic);
    assert.equal(await page.isVisible(".linear"), !logarithmic);
  }
}

/** @type {(page: Page) => Promise<void>} */
async function useLists(page) {
  const more = page.locator(".rows > .more").first();
  if (!(await more.count())) return;
  const before = await page.locator("tr").count();
  await more.click();
  assert((await page.locator("tr").count()) > before);
}

/** @type {(page: Page) => Promise<void>} */
async function useDerivations(page) {
  assert.equal(await page.locator(".line").count(), 0, "steps are built only on demand");
  for (const section of (await page.locator(".derivation").all()).reverse()) {
    await section.locator("> summary").click();
    const lines = section.locator(".line");
    await lines.first().waitFor();
    const roots = await lines.count();
    const fold = section.locator(".step > summary").first();
    if (await fold.count()) {
      await fold.click({ position: { x: 4, y: 8 } });
      await lines.nth(roots).waitFor();
    }
    await section.locator(".fold").evaluateAll((buttons) => buttons.forEach((button) => button.click()));
    assert.equal(await lines.count(), roots);
    await section.locator(".unfold").first().click();
    await section.locator(".unfold").last().click();
    const name = section.locator(".line abbr").first();
    if (await name.count()) {
      const before = await section.textContent();
      await name.click();
      assert.notEqual(await section.textContent(), before);
    }
  }
}

/** Follows a link, and sees that its place has come into view.
 * @type {(page: Page, link: import("playwright-core").Locator) => Promise<void>} */
async function follow(page, link) {
  await link.click();
  const top = await page.evaluate(() => document.getElementById(location.hash.slice(1)).getBoundingClientRect().top);
  assert(top >= 0 && top < page.viewportSize().height, `${page.url()} is out of view`);
}

/** On a fresh page, so that links must open and build what they lead to.
 * @type {(page: Page) => Promise<void>} */
async function useLinks(page) {
  await page.reload();
  for (const link of await page.locator("main > p a, .theorem a, nav a").all()) await follow(page, link);
  await page.goto(page.url().split("#")[0]);
  if (await page.locator(".data a[href^='#entry']").count()) {
    await follow(page, page.locator(".data a[href^='#entry']").last());
    await follow(page, page.locator(".root a").last());
    await page.locator(".unfold").first().click();
    await follow(page, page.locator(".rule a").first());
  }
  for (const names of [".equations td:last-child b", ".equations td:last-child abbr", ".data abbr"]) {
    const name = page.locator(names).last();
    if (!(await name.count())) continue;
    const text = await name.textContent();
    await follow(page, name);
    assert((await page.locator("tr:target").textContent()).startsWith(text));
  }
}

/** @type {(page: Page, file: string) => Promise<void>} */
async function visit(page, file) {
  const url = pathToFileURL(file).href;
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().split("#")[0] === url || faults.push(`it asks for ${request.url()}`));
  const shoot = (/** @type {string} */ name) => page.screenshot({ path: file.replace(/html$/, `${name}.png`) });

  const start = Date.now();
  await page.goto(url);
  const loaded = Date.now() - start;
  assert.equal(await page.locator("h2").first().textContent(), "Theorem");
  if (await page.locator("#the-first-trees").count()) assert(await page.locator(".canvas svg").count(), "no picture");
  await useTrees(page);
  await usePlot(page);
  await page.evaluate(() => scrollTo(0, 0));
  await shoot("top");
  await page.locator("main > h2").nth(1).evaluate((heading) => heading.scrollIntoView());
  await shoot("middle");
  await useLists(page);
  await useDerivations(page);
  await assertFits(page);
  await page.locator("#derivations").evaluate((heading) => heading.scrollIntoView());
  await shoot("derivations");
  await useLinks(page);

  await page.setViewportSize({ width: 390, height: 1400 });
  await page.emulateMedia({ colorScheme: "dark" });
  await assertFits(page);
  await page.evaluate(() => scrollTo(0, 0));
  await shoot("phone");
  assert.deepEqual(faults, []);
  console.log(`${path.basename(file)}: loads in ${loaded} ms, and its controls work`);
}

/** @type {() => Promise<void>} */
async function main() {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"];
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args });
  for (const file of process.argv.slice(2)) {
    const page = await browser.newPage({ viewport: { width: 1000, height: 1600 }, offline: true });
    await visit(page, file).catch((error) => {
      console.error(`${file}: ${error.stack}`);
      process.exitCode = 1;
    });
    await page.close();
  }
  await browser.close();
}

main();
