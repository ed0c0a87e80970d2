// A link that ends in #print opens the print dialog, unless there is a warning to read first.
window.addEventListener("load", async () => {
  if (location.hash !== "#print") return;
  history.replaceState(null, "", location.pathname + location.search);
  if (document.querySelector("#before-printing .warning")) return;
  await document.fonts.ready;
  if (document.querySelector(".paper")) window.print();
});
