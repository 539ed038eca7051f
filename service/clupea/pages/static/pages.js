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
