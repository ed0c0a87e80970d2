// The workspace's views by room, group and person, and its list. See the contract in workspace.js.
(() => {
  const PAUSE = 200; // milliseconds without typing, after which a view is narrowed
  const workspace = document.getElementById("workspace");
  const view = document.getElementById("view");
  const findAll = (selector) => [...view.querySelectorAll(selector)];
  const shown = () => view.querySelector(".browse")?.dataset.shows;
  const inHand = () => new URLSearchParams(location.search).getAll("event");

  let timer;
  view.addEventListener("input", ({ target }) => {
    if (target.id !== "narrow") return;
    clearTimeout(timer);
    timer = setTimeout(() => document.getElementById("narrow")?.form.requestSubmit(), PAUSE);
  });

  view.addEventListener("change", ({ target }) => {
    if (!("tickPage" in target.dataset)) return;
    const wanted = target.checked;
    for (const box of findAll("[data-tick]")) {
      if (box.checked !== wanted) box.click();
    }
  });

  function offerMove(place, button) {
    button.dataset.to = place.dataset.target;
    if (place.dataset.room) button.dataset.room = place.dataset.room;
    place.append(button);
  }

  // Mark what is in hand, and offer to move it to each place.
  function showHand() {
    const held = inHand();
    for (const entry of findAll(".entry")) entry.ariaPressed = String(held.includes(entry.dataset.event));
    for (const offer of findAll(".hint")) offer.remove();
    if (!held.length || !workspace.dataset.change) return;

    const hints = [...document.getElementById("hints").children];
    const hintAt = new Map(hints.map((hint) => [hint.dataset.hintFor, hint]));
    for (const place of findAll("[data-hinted]")) {
      const hint = hintAt.get(place.dataset.target);
      if (hint) offerMove(place, hint.cloneNode(true));
    }
    if (held.length > 1) return;
    for (const cell of findAll(".by-room td[data-room]:not(.closed, :has([aria-pressed=true]))")) {
      const ariaLabel = `Move here, to ${cell.dataset.room}`;
      const properties = { type: "button", className: "hint here", textContent: "Move here", ariaLabel };
      offerMove(cell, createElement("button", properties));
    }
  }

  // Drawing a view again would lose the place in it, the focus, and what was typed meanwhile.
  let before = {};
  document.addEventListener("htmx:beforeSwap", () => {
    const body = document.getElementById("browse-body");
    const focused = view.contains(document.activeElement) ? document.activeElement : null;
    before = { shows: shown(), top: body?.scrollTop, left: body?.scrollLeft, focused };
  });

  function restorePlace() {
    const body = document.getElementById("browse-body");
    const { shows, top, left, focused } = before;
    if (body && shows === shown()) body.scrollTo(left, top);
    if (!body || !focused || focused.isConnected) return;
    const twin = focused.id
      ? document.getElementById(focused.id)
      : findAll(".entry").find((each) => each.dataset.event === focused.dataset.event);
    if (twin?.id === "narrow") {
      twin.value = focused.value;
      twin.setSelectionRange(focused.selectionStart, focused.selectionEnd);
    }
    if (document.activeElement === document.body) (twin ?? body).focus({ preventScroll: true });
  }

  document.addEventListener("workspace:drawn", () => {
    showHand();
    restorePlace();
  });
  showHand();
})();
