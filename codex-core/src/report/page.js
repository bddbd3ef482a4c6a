// Filters, search and keys. The page is whole without them.
"use strict";

const RELOAD_MILLISECONDS = 4000;
const form = document.querySelector("form");
const cards = [...document.querySelectorAll("article")];
const texts = new Map(cards.map((card) => [card, card.textContent.toLowerCase()]));

function filter() {
  const { text, chapter } = form.elements;
  const words = text.value.toLowerCase().split(/\s+/).filter(Boolean);
  for (const card of cards) {
    const isWanted = card.dataset.kinds.split(" ").some((kind) => form.elements[kind].checked);
    card.hidden = !isWanted || !words.every((word) => texts.get(card).includes(word));
    for (const fold of card.querySelectorAll("details")) {
      fold.open = words.some((word) => fold.textContent.toLowerCase().includes(word));
    }
  }
  for (const section of document.querySelectorAll("section")) {
    const isChosen = ["", section.id].includes(chapter.value);
    section.hidden = !isChosen || !section.querySelector("article:not([hidden]), :scope > .remark");
  }
  const count = shownCards().length;
  form.querySelector("output").value = count === cards.length ? "" : `${count} of ${cards.length} shown`;
}

function shownCards() {
  return cards.filter((card) => !card.closest("[hidden]"));
}

// How much of the window's top the bar of filters covers.
function barHeight() {
  return getComputedStyle(form).position === "sticky" ? form.offsetHeight : 0;
}

// It goes on from the card that has the focus, or if that is out of sight, from where the reader is.
function step(direction) {
  const shown = shownCards();
  const isBelowBar = (card) => card.getBoundingClientRect().bottom > barHeight();
  const isInSight = (card) => isBelowBar(card) && card.getBoundingClientRect().top < innerHeight;
  const at = shown.findIndex((card) => card.contains(document.activeElement) && isInSight(card));
  const wanted = at >= 0 ? at + direction : shown.findLastIndex((card) => !isBelowBar(card)) + (direction > 0 ? 1 : 0);
  const next = shown[Math.min(Math.max(wanted, 0), shown.length - 1)];
  next?.focus({ preventScroll: true });
  next?.scrollIntoView();
}

function onKey(event) {
  const search = form.elements.text;
  const actions = event.target === search
    ? { Enter: () => step(1), Escape: () => { search.value = ""; search.blur(); filter(); } }
    : { "/": () => search.focus(), j: () => step(1), k: () => step(-1) };
  if (Object.hasOwn(actions, event.key) && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    actions[event.key]();
  }
}

// A link leads to its place even if a filter hides that.
function reveal(hash) {
  const target = document.getElementById(decodeURIComponent(hash.slice(1)));
  if (target?.closest("[hidden]")) {
    form.reset();
    filter();
    target.scrollIntoView();
  }
}

function measureBar() {
  document.documentElement.style.setProperty("--bar", `${barHeight()}px`);
}

// The filters outlive a reload.
function remember() {
  history.replaceState([...form.querySelectorAll("input, select")].map((input) => [input.name, input.value, input.checked]), "");
}

function onFilter() {
  filter();
  remember();
}

function recall() {
  for (const [name, value, checked] of history.state ?? []) {
    Object.assign(form.elements[name] ?? {}, { value, checked });
  }
}

if (form) {
  form.hidden = false;
  recall();
  filter();
  form.addEventListener("input", onFilter);
  form.elements.chapter.addEventListener("change", onFilter);
  form.addEventListener("submit", (event) => event.preventDefault());
  document.addEventListener("keydown", onKey);
  document.querySelector("nav").addEventListener("click", (event) => reveal(event.target.hash ?? ""));
  addEventListener("hashchange", () => reveal(location.hash));
  measureBar();
  new ResizeObserver(measureBar).observe(form);
}

if ("refreshes" in document.body.dataset) {
  setInterval(() => document.hasFocus() || location.reload(), RELOAD_MILLISECONDS);
}
