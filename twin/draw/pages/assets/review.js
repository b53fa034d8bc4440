"use strict";
// Shows the card of the state or transition that was clicked.

const inspector = document.getElementById("inspector");
const keyed = [...document.querySelectorAll("[data-key]")];

// An arrow may stand for several transitions.
function inspect(keys) {
  for (const card of inspector.querySelectorAll("[data-card]")) {
    card.hidden = !keys.includes(card.dataset.card);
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
