// A live page replaces its figures and grid. Whatever the reader has unfolded stays unfolded.
const unfolded = new Set();

document.addEventListener("toggle", ({ target }) => {
  if (target.id) target.open ? unfolded.add(target.id) : unfolded.delete(target.id);
}, true);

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
