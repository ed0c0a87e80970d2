// Refuse a file that is too large before it is sent. The server checks again.
document.addEventListener("change", ({ target }) => {
  const limit = target.dataset.mostMegabytes;
  if (!limit) return;
  const tooLarge = [...target.files].find((file) => file.size > limit * 2 ** 20);
  const message = tooLarge ? `${tooLarge.name} is over the limit of ${limit} MB a file.` : "";
  target.setCustomValidity(message);
  target.reportValidity();
});

// The preview follows the choice between adding and replacing at once.
document.addEventListener("change", ({ target }) => {
  if ("previews" in target.dataset) target.form.requestSubmit();
});

// A finished job reloads the page. Where the next page is slow to come, another poll would find the
// upload gone, and reload again to the wrong place.
document.addEventListener("htmx:beforeOnLoad", (event) => {
  if (event.detail.xhr.getResponseHeader("HX-Refresh") === "true") {
    document.addEventListener("htmx:beforeRequest", (later) => later.preventDefault());
  }
});

// Show the files that are chosen, and that the zone will take those being dragged.
for (const zone of document.querySelectorAll(".drop-zone")) {
  const input = zone.querySelector("input");
  function showFiles() {
    const badges = Array.from(input.files, ({ name }) =>
      createElement("li", { className: "badge accent clipped", textContent: name, title: name }),
    );
    zone.querySelector(".picked").replaceChildren(...badges);
  }
  input.addEventListener("change", showFiles);
  window.addEventListener("pageshow", showFiles);
  for (const type of ["dragenter", "dragleave", "drop"]) {
    input.addEventListener(type, () => zone.classList.toggle("over", type === "dragenter"));
  }
}
