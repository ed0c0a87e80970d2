// Small comforts. Every page works without them.

// Offer the browser's own time zone, unless one has been chosen already.
for (const select of document.querySelectorAll("select[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const known = [...select.options].some((option) => option.value === zone);
  if (known && !select.querySelector("[selected]")) select.value = zone;
}

// A slow form says that it is working, and is not sent twice.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!("slow" in form.dataset)) return;
  if (form.ariaBusy) event.preventDefault();
  form.ariaBusy = "true";
});
window.addEventListener("pageshow", () => {
  for (const form of document.querySelectorAll("form[data-slow]")) form.ariaBusy = null;
});
