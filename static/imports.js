// Refuse a file that is too large before it is sent. The server checks again.
document.addEventListener("change", ({ target }) => {
  const most = target.dataset.mostMegabytes;
  if (!most) return;
  const large = [...target.files].find((file) => file.size > most * 2 ** 20);
  target.setCustomValidity(large ? `${large.name} is over the limit of ${most} MB a file.` : "");
  target.reportValidity();
});
