// Filters the table to the rows that contain every word typed.
"use strict";
{
  const find = document.getElementById("find");
  const verdict = document.getElementById("verdict");
  const rows = [...document.querySelectorAll("#all tbody tr")].map((element) => ({
    element,
    text: [...element.cells].map((cell) => cell.textContent).join(" ").toLowerCase(),
  }));

  const filter = () => {
    const words = find.value.toLowerCase().split(/\s+/);
    let shown = 0;
    for (const { element, text } of rows) {
      const ofVerdict = !verdict.value || element.dataset.verdict === verdict.value;
      element.hidden = !(ofVerdict && words.every((word) => text.includes(word)));
      shown += !element.hidden;
    }
    document.getElementById("shown").textContent = `${shown} of ${rows.length} rows`;
  };

  find.addEventListener("input", filter);
  verdict.addEventListener("change", filter);
  for (const link of document.querySelectorAll("[data-find]")) {
    link.addEventListener("click", () => {
      [find.value, verdict.value] = [link.dataset.find, ""];
      filter();
    });
  }
  filter();
}
