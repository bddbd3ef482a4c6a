// Filters, search and keys. The page is whole without them.
"use strict";

const RELOAD_MILLISECONDS = 4000;
const form = document.querySelector("form");
const cards = [...document.querySelectorAll("article")];
const texts = new Map();

function textOf(card) {
  if (!texts.has(card)) {
    texts.set(card, `${card.parentElement.firstElementChild.textContent} ${card.textContent}`.toLowerCase());
  }
  return texts.get(card);
}

function filter() {
  const words = form.elements.text.value.toLowerCase().split(/\s+/).filter(Boolean);
  for (const card of cards) {
    const isWanted = card.dataset.kinds.split(" ").some((kind) => form.elements[kind].checked);
    card.hidden = !isWanted || !words.every((word) => textOf(card).includes(word));
  }
  for (const section of document.querySelectorAll("section")) {
    section.hidden = !section.querySelector("article:not([hidden]), :scope > .remark");
  }
  const count = cards.filter((card) => !card.hidden).length;
  form.querySelector("output").value = count === cards.length ? "" : `${count} of ${cards.length} shown`;
}

function step(direction) {
  const shown = cards.filter((card) => !card.hidden);
  const at = shown.indexOf(document.activeElement.closest("article"));
  const next = shown[Math.min(Math.max(at + direction, 0), shown.length - 1)];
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

// A link in the strips leads to its block even if a filter hides that.
function onJump(event) {
  const target = document.getElementById(event.target.hash?.slice(1));
  if (target?.closest("[hidden]")) {
    form.reset();
    filter();
  }
}

// The filters outlive a reload.
function remember() {
  history.replaceState([...form.querySelectorAll("input")].map((input) => [input.name, input.value, input.checked]), "");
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
  form.addEventListener("input", () => { filter(); remember(); });
  form.addEventListener("submit", (event) => event.preventDefault());
  document.addEventListener("keydown", onKey);
  document.querySelector("nav").addEventListener("click", onJump);
}

if ("refreshes" in document.body.dataset) {
  setInterval(() => document.hasFocus() || location.reload(), RELOAD_MILLISECONDS);
}
