// Keep the side bar's states true on a page that changes the plan, or watches a run, in place.
(() => {
  const states = document.getElementById("states");
  if (!states) return;
  const refresh = () => htmx.trigger(states, "stale");
  document.addEventListener("htmx:afterRequest", ({ detail }) => {
    if (detail.successful && detail.requestConfig.verb === "post") refresh();
  });
  document.addEventListener("run-ended", refresh);
  setInterval(() => {
    if (!document.hidden && document.querySelector(".sidebar .state.busy")) refresh();
  }, 15000);

  // On a phone the steps scroll sideways.
  const step = document.querySelector(".sidebar nav [aria-current]");
  if (step) step.parentElement.scrollLeft = step.offsetLeft - step.offsetWidth;
})();
