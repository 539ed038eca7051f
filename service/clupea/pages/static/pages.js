// Comforts only: every page works without this script.
"use strict";

for (const button of document.querySelectorAll("[data-upload]")) {
  button.hidden = true;
  button.parentElement.querySelector("[type=file]").addEventListener("change", (event) => {
    if (!event.target.files.length) return;
    button.hidden = false;
    button.click();
  });
}

// A second click while the first is under way would start a second run.
const PATIENCE_MS = 15000;
const release = () => {
  for (const each of document.querySelectorAll("[aria-busy]")) each.removeAttribute("aria-busy");
};
document.addEventListener("submit", (event) => {
  if (event.target.method !== "post") return;
  if (event.target.hasAttribute("aria-busy")) return event.preventDefault();
  for (const each of [event.target, event.submitter]) each?.setAttribute("aria-busy", "true");
  // The user may stop the request, and no event tells of that.
  setTimeout(release, PATIENCE_MS);
});
addEventListener("pageshow", release);

async function follow(note) {
  for (;;) {
    try {
      const reply = await fetch(note.dataset.follow, { headers: { Prefer: "wait=1" }, cache: "no-store" });
      if (reply.status < 500) {
        const run = await reply.json();
        if (run.status !== note.dataset.status) return location.reload();
        if (run.progress !== null) note.querySelector("progress").value = run.progress;
      }
    } catch {
      // The server may be restarting; the run outlives that.
    }
    await new Promise((resolve) => setTimeout(resolve, 500));
  }
}
document.querySelectorAll("[data-follow]").forEach(follow);

// A choice that changes the form presses the button beside it, but not while the keys go through the list.
let isUsingKeys = false;
const pressBeside = (field) => field.closest(".inline").querySelector("button").click();
addEventListener("pointerdown", () => (isUsingKeys = false));
addEventListener("keyup", () => (isUsingKeys = false));
addEventListener("keydown", (event) => {
  isUsingKeys = true;
  if (event.key !== "Enter" || !event.target.matches("[data-search]")) return;
  event.preventDefault();
  pressBeside(event.target);
});
addEventListener("change", ({ target }) => {
  if (target.matches("[data-refresh]") && target.value && !isUsingKeys) pressBeside(target);
});

// The server takes 20,000 boxes in one form.
const MAX_PASTED_CELLS = 5000;
const raised = (text) => text.replace(/\d+$/, (number) => Number(number) + 1);

// The cell or row after this one, which is made if there is none.
function following(item) {
  if (item.nextElementSibling) return item.nextElementSibling;
  const copy = item.cloneNode(true);
  for (const box of copy.querySelectorAll("input")) {
    box.id = box.name = box.name.replace(/:cell:\d+/, raised);
    box.value = "";
    if (box.ariaLabel) box.ariaLabel = raised(box.ariaLabel);
  }
  for (const heading of copy.querySelectorAll("span")) heading.textContent = raised(heading.textContent);
  item.after(copy);
  return copy;
}

function pasteSeries(box, cells) {
  let label = box.closest("label");
  cells.forEach((cell, index) => {
    if (index) label = following(label);
    label.querySelector("input").value = cell;
  });
}

function pasteRows(box, rows) {
  let row = box.closest("tr");
  const first = [...row.querySelectorAll("input")].indexOf(box);
  rows.forEach((cells, index) => {
    if (index) row = following(row);
    const boxes = row.querySelectorAll("input");
    cells.forEach((cell, place) => (boxes[first + place].value = cell));
  });
}

function misfit(box, rows) {
  const grid = box.closest("[data-grid]");
  const width = Math.max(...rows.map((cells) => cells.length));
  if (rows.length * width > MAX_PASTED_CELLS) return "That is too much for a grid. Upload it as a file.";
  if (!grid) return rows.length > 1 && width > 1 ? "Copy one row or one column, without its headings." : "";
  const row = box.closest("tr");
  const boxes = [...row.querySelectorAll("input")];
  if (boxes.indexOf(box) + width > boxes.length) return "There are too few columns from this cell on.";
  const isTooLong = grid.dataset.grid === "fixed" && row.rowIndex + rows.length > grid.rows.length;
  return isTooLong ? "There are too few rows from this cell on. Add their names first." : "";
}

addEventListener("paste", (event) => {
  const box = event.target;
  if (!box.matches("[data-series] input, [data-grid] input, [data-list]")) return;
  const lines = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/);
  const rows = lines.map((line) => line.split("\t").map((cell) => cell.trim()));
  if (rows.flat().length === 1) return;
  event.preventDefault();
  if (misfit(box, rows)) {
    box.setCustomValidity(misfit(box, rows));
    box.reportValidity();
    for (const name of ["blur", "keydown"]) box.addEventListener(name, () => box.setCustomValidity(""), { once: true });
  } else if (box.matches("[data-list]")) box.value = rows.flat().join("; ");
  else if (box.closest("[data-series]")) pasteSeries(box, rows.flat());
  else pasteRows(box, rows);
});

for (const series of document.querySelectorAll("[data-first-year]")) {
  document.getElementById(series.dataset.firstYear)?.addEventListener("input", ({ target }) => {
    const first = parseInt(target.value, 10);
    series.querySelectorAll("span").forEach((heading, index) => {
      heading.textContent = Number.isNaN(first) ? `Year ${index + 1}` : first + index;
    });
  });
}
