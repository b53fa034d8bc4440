"use strict";
// The review page's inspector, search and folds.

const { causes } = JSON.parse(document.getElementById("data").textContent);
const inspector = document.getElementById("inspector");
const search = document.getElementById("search");
const keyed = [...document.querySelectorAll("[data-key]")];
const folds = [...document.querySelectorAll("details")];
const items = [...document.querySelectorAll(".part .item, .part tbody:not(.item) > tr")];

// An arrow may stand for several transitions, and a mode for those that lead into it.
function inspect(chosen) {
  const keys = chosen.flatMap((key) => [key, ...(causes[key] ?? [])]);
  for (const entry of inspector.querySelectorAll("[data-entry]")) {
    entry.hidden = !keys.includes(entry.dataset.entry);
    if (!entry.hidden && entry.dataset.plot && !entry.querySelector("figure")) {
      entry.append(document.getElementById(`plot-${entry.dataset.plot}`).content.cloneNode(true));
    }
  }
  for (const item of keyed) {
    item.classList.toggle("chosen", item.dataset.key.split(" ").some((key) => keys.includes(key)));
  }
  document.getElementById("no-entry").hidden = !!inspector.querySelector("[data-entry]:not([hidden])");
  inspector.hidden = !keys.length;
  inspector.scrollTop = 0;
}

function choose({ target }) {
  const link = target.closest("a[href^='#']");
  const item = target.closest("[data-key]");
  if (link) reveal(link.hash);
  else if (item) {
    inspect(item.dataset.key.split(" "));
    const covered = target.getBoundingClientRect().bottom + 20 - inspector.getBoundingClientRect().top;
    if (covered > 0) scrollBy(0, Math.min(covered, inspector.offsetHeight));
  }
}

function reveal(hash) {
  const target = document.getElementById(decodeURIComponent(hash.slice(1)));
  if (!target) return;
  if (target.closest(".unmatched")) filter((search.value = ""));
  for (const fold of folds) if (fold.contains(target)) fold.open = true;
  target.scrollIntoView();
}

// Returns a function that puts the folds back as they are now.
function rememberFolds() {
  const were = folds.map((fold) => fold.open);
  return () => folds.forEach((fold, n) => (fold.open = were[n]));
}

// Lets "5 us" find "5 µs", and "soft start" find "soft_start".
const simplified = (text) => text.toLowerCase().replace(/[µμ]/g, "u").replace(/[\s_-]+/g, " ");
let endSearch = null;

function filter(query) {
  const words = simplified(query).split(" ").filter(Boolean);
  const matches = items.filter((item) => {
    const text = simplified(item.textContent);
    const isMatch = words.every((word) => text.includes(word));
    item.classList.toggle("unmatched", !isMatch);
    return isMatch;
  });
  endSearch ??= rememberFolds();
  for (const fold of folds) {
    fold.open = matches.some((item) => fold.contains(item));
    fold.classList.toggle("unmatched", words.length > 0 && !fold.open);
  }
  for (const text of document.querySelectorAll(".chart text")) {
    text.classList.toggle("hit", words.some((word) => simplified(text.textContent).includes(word)));
  }
  document.getElementById("found").value = words.length ? `${matches.length} found` : "";
  if (!words.length) {
    endSearch();
    endSearch = null;
  }
}

for (const item of keyed) if (item.querySelector("text, td")) item.setAttribute("tabindex", 0);
document.addEventListener("click", choose);
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter") choose(event);
  if (event.key === "Escape") inspect([]);
  if (event.key === "/" && event.target !== search) {
    event.preventDefault();
    search.focus();
  }
});
search.oninput = () => filter(search.value);
document.getElementById("close").onclick = () => inspect([]);
window.onhashchange = () => reveal(location.hash);
window.onbeforeprint = () => {
  inspect([]);
  const modes = document.getElementById("modes");
  const next = [...document.querySelectorAll("#matrix, #basis")];
  const restoreFolds = rememberFolds();
  for (const fold of folds) fold.open = true;
  // The modes need a whole page, so what follows them fills the first.
  modes.before(...next);
  window.onafterprint = () => {
    restoreFolds();
    modes.after(...next);
  };
};
reveal(location.hash);
