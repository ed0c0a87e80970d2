// Menus are popovers, so the browser opens them, and closes them on Escape or a click elsewhere.
// This puts an open one beside its button, and lets the arrow keys walk through it.
(() => {
  const GAP = 4;

  function place(list) {
    const button = list.previousElementSibling.getBoundingClientRect();
    const { width, height } = list.getBoundingClientRect();
    const left = list.dataset.align === "end" ? button.right - width : button.left;
    const fitsBelow = button.bottom + height + 2 * GAP <= innerHeight;
    const top = fitsBelow ? button.bottom + GAP : button.top - height - GAP;
    const mostLeft = document.documentElement.clientWidth - width - GAP;
    list.style.margin = 0;
    list.style.left = `${Math.max(GAP, Math.min(left, mostLeft))}px`;
    list.style.top = `${Math.max(GAP, top)}px`;
  }

  function placeOpenMenus() {
    document.querySelectorAll(".menu-list:popover-open").forEach(place);
  }

  // A list has no size until it is open, and the next frame comes before it is drawn.
  document.addEventListener("beforetoggle", () => requestAnimationFrame(placeOpenMenus), true);
  document.addEventListener("scroll", placeOpenMenus, true);
  document.addEventListener("htmx:afterSettle", placeOpenMenus);
  window.addEventListener("resize", placeOpenMenus);

  document.addEventListener("keydown", (event) => {
    const list = event.target.closest?.(".menu")?.querySelector(".menu-list");
    if (!list || !event.target.matches("a, button")) return;
    const items = [...list.querySelectorAll("a[href], button:enabled")];
    const at = items.indexOf(event.target);
    const wanted = { ArrowDown: at + 1, ArrowUp: Math.max(at, 0) - 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    if (!list.matches(":popover-open")) list.previousElementSibling.click();
    items.at(wanted % items.length)?.focus();
  });

  // Choosing an item closes the menu, and so does tabbing out of it.
  document.addEventListener("click", ({ target }) => {
    target.closest?.(".menu-list :is(a, button)")?.closest(":popover-open")?.hidePopover();
  });
  document.addEventListener("focusin", ({ target }) => {
    for (const list of document.querySelectorAll(".menu-list:popover-open")) {
      if (target.matches(":focus-visible") && !list.parentElement.contains(target)) {
        list.hidePopover();
      }
    }
  });
})();
