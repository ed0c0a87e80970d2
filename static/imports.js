// Refuse a file that is too large before it is sent. The server checks again.
document.addEventListener("change", ({ target }) => {
  const limit = target.dataset.mostMegabytes;
  if (!limit) return;
  const tooLarge = [...target.files].find((file) => file.size > limit * 2 ** 20);
  const message = tooLarge ? `${tooLarge.name} is over the limit of ${limit} MB a file.` : "";
  target.setCustomValidity(message);
  target.reportValidity();
});
