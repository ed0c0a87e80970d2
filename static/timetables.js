// A live page replaces its figures and grid. Whatever the reader has unfolded stays unfolded.
const unfolded = new Set();

function rememberFolding({ target }) {
  if (!target.id) return;
  if (target.open) unfolded.add(target.id);
  else unfolded.delete(target.id);
}

// A toggle does not bubble, so it is caught on its way down.
document.addEventListener("toggle", rememberFolding, { capture: true });

document.addEventListener("htmx:afterSwap", () => {
  for (const id of unfolded) document.getElementById(id)?.setAttribute("open", "");
});

// Paper cannot be unfolded.
let foldedForScreen = [];
window.addEventListener("beforeprint", () => {
  foldedForScreen = [...document.querySelectorAll("#grid details:not([open])")];
  for (const details of foldedForScreen) details.open = true;
});
window.addEventListener("afterprint", () => {
  for (const details of foldedForScreen) details.open = false;
});
