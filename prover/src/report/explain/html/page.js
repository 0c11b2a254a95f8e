"use strict";

/**
 * A line is its rule, the parts of its judgment, and its premises, of which `null` is left out.
 * @typedef {[number, number[], (number | null)[]]} Line
 * @typedef {{definitions: [string, string][], formulas: string[], lines: Line[],
 *            roots: [string, number][], rules: string[]}} Derivation
 */

/** The steps that one press of "Unfold" opens, and the items that a list shows at a time. */
const UNFOLDED = 150;
const BATCH = 50;

/** @type {(tag: string, className: string, html?: string) => HTMLElement} */
function element(tag, className, html = "") {
  return Object.assign(document.createElement(tag), { className, innerHTML: html });
}

/** @type {(parent: Element) => any} */
function dataOf(parent) {
  return JSON.parse(parent.querySelector(":scope > script").textContent);
}

/** @type {<T>(parent: Element, items: T[], build: (item: T) => Element) => void} */
function appendInBatches(parent, items, build) {
  parent.append(...items.slice(0, BATCH).map(build));
  if (items.length <= BATCH) return;
  const more = element("button", "more", `Show more (${items.length - BATCH} left)`);
  more.onclick = () => {
    more.remove();
    appendInBatches(parent, items.slice(BATCH), build);
  };
  parent.append(more);
}

/** @type {(section: HTMLDetailsElement) => void} */
function buildDerivation(section) {
  if (section.querySelector(".root")) return;
  /** @type {Derivation} */
  const { definitions, formulas, lines, roots, rules } = dataOf(section);
  const meanings = new Map(definitions);
  /** The steps whose premises have not been built. @type {WeakMap<Element, (number | null)[]>} */
  const pending = new WeakMap();

  /** @type {(fold: Element) => void} */
  function fill(fold) {
    if (!pending.has(fold)) return;
    appendInBatches(fold.appendChild(element("div", "premises")), pending.get(fold), step);
    pending.delete(fold);
  }

  /** @type {(line: number | null) => Element} */
  function step(line) {
    if (line === null) return element("div", "line", "⋮");
    const [rule, parts, premises] = lines[line];
    const judgment = parts.map((part) => formulas[part]).join("");
    const html = `<span class="formula">${judgment}</span><span class="rule">${rules[rule]}</span>`;
    if (premises.length === 0) return element("div", "line", html);
    const fold = element("details", rules[rule].includes("Cite") ? "step cite" : "step");
    fold.append(element("summary", "line", html));
    pending.set(fold, premises);
    fold.addEventListener("toggle", () => fill(fold));
    return fold;
  }

  /** Opens the nearest folds first. Citations can go round in a cycle, so those are left to the reader.
   * @type {(proof: Element) => void} */
  function unfold(proof) {
    const queue = [...proof.querySelectorAll(":scope > details")];
    for (let at = 0, opened = 0; at < queue.length && opened < UNFOLDED; at++) {
      if (!queue[at].open) opened++;
      fill(queue[at]);
      queue[at].open = true;
      queue.push(...queue[at].querySelectorAll(":scope > .premises > details:not(.cite)"));
    }
  }

  appendInBatches(section, roots, ([label, line]) => {
    const buttons = '<span><button class="unfold">Unfold</button> <button class="fold">Fold</button></span>';
    const root = element("div", "", `<div class="root"><span>${label}</span>${buttons}</div>`);
    const proof = root.appendChild(element("div", "proof"));
    proof.append(step(line));
    root.querySelector(".unfold").onclick = () => unfold(proof);
    root.querySelector(".fold").onclick = () => proof.replaceChildren(step(line));
    return root;
  });

  section.addEventListener("click", (event) => {
    const name = event.target.closest(".line abbr");
    const meaning = name && meanings.get(name.outerHTML);
    if (!meaning) return;
    event.preventDefault();
    name.outerHTML = name.textContent.startsWith("Γ") ? meaning : `[${meaning}]`;
  });
}

/** @type {(figure: HTMLElement) => void} */
function setUpTrees(figure) {
  const pairs = [...figure.querySelectorAll(".pair")];
  for (const pair of pairs) {
    const [small, large] = [...pair.querySelectorAll("svg")].map((svg) => svg.querySelectorAll(".node"));
    JSON.parse(pair.dataset.images).forEach((/** @type {number} */ image, /** @type {number} */ node) => {
      const partners = [small[node], large[image]];
      large[image].classList.add("image");
      for (const partner of partners) {
        partner.onpointerenter = () => partners.forEach((each) => each.classList.add("spot"));
        partner.onpointerleave = () => partners.forEach((each) => each.classList.remove("spot"));
      }
    });
  }
  const [previous, next] = figure.querySelectorAll("button");
  /** @type {(shown: number) => void} */
  function show(shown) {
    pairs.forEach((pair, position) => (pair.hidden = position !== shown));
    previous.disabled = shown === 0;
    next.disabled = shown === pairs.length - 1;
    previous.onclick = () => show(shown - 1);
    next.onclick = () => show(shown + 1);
  }
  show(0);
}

document.querySelectorAll("#trees").forEach(setUpTrees);

for (const section of document.querySelectorAll(".derivation")) {
  section.addEventListener("toggle", () => buildDerivation(section), { once: true });
}

for (const more of document.querySelectorAll(".rows > .more")) {
  /** @type {[number, string][] | undefined} */
  let batches;
  let left = Number(more.dataset.left);
  more.onclick = () => {
    batches ??= dataOf(more.parentElement);
    const [count, rows] = batches.shift();
    more.parentElement.querySelector("tbody").insertAdjacentHTML("beforeend", rows);
    left -= count;
    more.textContent = `Show more (${left} left)`;
    more.hidden = left === 0;
  };
}

/** Asks a list for more until `find` succeeds.
 * @type {(list: Element, find: () => Element | null | undefined) => Element | null | undefined} */
function extendUntil(list, find) {
  for (let more; !find() && (more = list.querySelector(":scope > .more:not([hidden])")); ) more.click();
  return find();
}

/** Goes to a place, which may be in a derivation that is folded or in a part of a list that is not built yet.
 * @type {(id: string) => void} */
function reveal(id) {
  const find = () => document.getElementById(id);
  const holds = (/** @type {Element} */ script) => script.textContent.includes(`id=\\"${id}\\"`);
  const list = !find() && [...document.querySelectorAll("main script")].find(holds)?.parentElement;
  if (list && list.matches(".derivation")) buildDerivation(list);
  const target = list ? extendUntil(list, find) : find();
  target?.closest(".derivation")?.setAttribute("open", "");
  target?.scrollIntoView();
}

/** The row that defines a name. A nonterminal is in the grammar, and an abbreviation in its own list or the next.
 * @type {(name: Element) => Element | null | undefined} */
function definitionOf(name) {
  const own = name.closest(".rows");
  const lists = name.querySelector("sub") ? [own, own?.nextElementSibling] : [grammar];
  const defines = (/** @type {Element} */ first) => first.outerHTML === name.outerHTML;
  for (const list of lists.filter(Boolean)) {
    const firsts = () => [...list.querySelectorAll(".equations td:first-child > :first-child")];
    const found = extendUntil(list, () => firsts().find(defines));
    if (found) return found.closest("tr");
  }
}

const grammar = document.querySelector(".equations td:first-child > b").closest(".rows");
let definitionsVisited = 0;

document.addEventListener("click", (event) => {
  const link = event.target.closest('a[href^="#"]');
  if (link) return reveal(link.hash.slice(1));
  const name = event.target.closest(":is(.rows, main > p) :is(b, abbr)");
  const row = name && definitionOf(name);
  if (row) location.hash = row.id ||= `definition-${++definitionsVisited}`;
});
addEventListener("hashchange", () => reveal(location.hash.slice(1)));
if (location.hash) reveal(location.hash.slice(1));
