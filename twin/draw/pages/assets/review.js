"use strict";
// Shows the entry of the state or transition that was clicked.

const inspector = document.getElementById("inspector");
const keyed = [...document.querySelectorAll("[data-key]")];

// An arrow may stand for several transitions.
function inspect(keys) {
  for (const entry of inspector.querySelectorAll("[data-entry]")) {
    entry.hidden = !keys.includes(entry.dataset.entry);
  }
  for (const item of keyed) {
    item.classList.toggle("chosen", item.dataset.key.split(" ").some((key) => keys.includes(key)));
  }
  inspector.hidden = !keys.length;
}

function choose({ target }) {
  const item = target.closest("[data-key]");
  if (item && !target.closest("a")) inspect(item.dataset.key.split(" "));
}

for (const item of keyed) if (item.querySelector("text")) item.setAttribute("tabindex", 0);
document.addEventListener("click", choose);
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter") choose(event);
  if (event.key === "Escape") inspect([]);
});
document.getElementById("close").onclick = () => inspect([]);
window.onbeforeprint = () => inspect([]);
