// The workspace. The server draws everything; this script only says what to draw.
//
// The contract
// - The address's query is the whole state: `view`, `slot` (the open tile), `event` (what is in
//   hand, perhaps several times), `week`, the filters, and whatever a view adds of its own.
// - Dispatch "workspace:refresh" on `document` to draw every part again, keeping what is in hand.
//   Its `detail` may name just some parts.
//   "workspace:drawn" is dispatched there after any part has been replaced.
// - A link or GET form with `data-go` merges its query or fields into the state, without loading
//   the page. An empty value removes a name. A `view` drops all but `slot`, `event` and `week`.
// - To post a change, give a form `hx-post` to editing:change and `hx-swap="none"`, or dispatch
//   "workspace:change" with the fields as its `detail`. The revision and the state are added here.
//   The answer replaces every part, or puts a question in #said, where `data-safe` gets the focus
//   and `data-cancel` gives up.
// - `data-event="CODE"` is picked up by a click, or by a drag if it is `draggable`. A checkbox with
//   `data-tick="CODE"` ticks it. `data-slot="CODE"` opens a tile. `data-to="CODE"` moves what is in
//   hand by a click or a drop, and `data-target="CODE"` by a drop. Both may have a `data-room`.
(() => {
  const workspace = document.getElementById("workspace");
  const said = document.getElementById("said");
  const EVERY_PART = "";
  const IN_EVERY_VIEW = ["slot", "event", "week"];
  const ARROWS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowDown: [0, 1], ArrowUp: [0, -1] };
  const ticked = new Set();
  let state = new URLSearchParams(location.search);
  let lastInHand = null; // the code whose row gets the focus back
  let loading = null; // the parts that have been asked for, and their request

  const find = (selector) => workspace.querySelector(selector);
  const findAll = (selector) => [...workspace.querySelectorAll(selector)];
  const inHand = () => state.getAll("event");
  const rowOf = (code) => findAll(".event-row [data-event]").find((each) => each.dataset.event === code);

  function keepAddress() {
    const query = state.toString();
    history.replaceState(null, "", query ? `?${query}` : location.pathname);
  }

  // Draw parts again. A newer request replaces an older one, and so takes on its parts too.
  async function draw(parts) {
    keepAddress();
    if (loading) {
      parts = parts && loading.parts && `${loading.parts} ${parts}`;
      htmx.trigger(said, "htmx:abort");
    }
    const mine = { parts };
    loading = mine;
    const query = new URLSearchParams(state);
    query.set("parts", parts);
    const address = `${workspace.dataset.parts}?${query}`;
    // A request that fails is reported by failures.js.
    await htmx.ajax("GET", address, { source: said, swap: "none" }).catch(() => {});
    if (loading === mine) loading = null;
  }

  function change(values) {
    if (!workspace.dataset.change) return;
    const options = { source: find("#revision"), swap: "none", values };
    htmx.ajax("POST", workspace.dataset.change, options).catch(() => {});
  }

  async function go(wanted) {
    if (wanted.has("view")) {
      state = new URLSearchParams([...state].filter(([name]) => IN_EVERY_VIEW.includes(name)));
    }
    for (const name of wanted.keys()) state.delete(name);
    for (const [name, value] of wanted) {
      if (value) state.append(name, value);
    }
    for (const field of findAll("#filters select")) {
      if (field !== document.activeElement) field.value = state.get(field.name) ?? "";
    }
    await draw("view sitting hand");
    if (wanted.get("student")) find("#other-groups")?.focus();
    if (!wanted.get("event")) return;
    [lastInHand] = inHand();
    rowOf(lastInHand)?.focus();
  }

  // Picking up and putting down

  const listShowsHints = () => Boolean(find("#sitting [data-target]"));

  async function pickUp(codes, { from, byKeyboard = false, byDrag = false }) {
    said.replaceChildren();
    state.delete("event");
    for (const code of codes) state.append("event", code);
    [lastInHand] = codes;
    markRows();
    const listStays = Boolean(from.closest("#sitting, #ticked"));
    const open = find("[data-open]")?.dataset.open;
    if (listStays && open) state.set("slot", open);
    if (!listStays) state.delete("slot");
    // The list that a row is dragged from must stay, or the browser would give up the drag.
    await draw(listStays && (byDrag || !listShowsHints()) ? "hints hand" : "hints sitting hand");
    if (!byDrag) rowOf(lastInHand)?.scrollIntoView({ block: "nearest" });
    if (byKeyboard) (find(".tile.best") ?? find("[data-to]") ?? find("#hand button"))?.focus();
  }

  function letGo() {
    const open = find("[data-open]")?.dataset.open;
    if (open) state.set("slot", open);
    state.delete("event");
    markRows();
  }

  async function putDown() {
    said.replaceChildren();
    if (!inHand().length) return;
    letGo();
    rowOf(lastInHand)?.focus({ preventScroll: true });
    await draw(find("#sitting > *") && !listShowsHints() ? "hints hand" : "hints sitting hand");
  }

  function moveTo(place) {
    const { to, target, room = "" } = place.dataset;
    change({ action: "move", event: inHand(), to: to ?? target, room });
  }

  function openTile(code) {
    state.set("slot", code);
    markTiles();
    draw("sitting");
  }

  function markTiles() {
    const open = state.get("slot") ?? find("[data-open]")?.dataset.open;
    for (const tile of findAll(".tile")) tile.ariaCurrent = tile.dataset.slot === open ? "true" : null;
  }

  function markRows() {
    const held = inHand();
    for (const button of findAll(".event-row [data-event]")) {
      button.ariaPressed = String(held.includes(button.dataset.event));
    }
    for (const box of findAll("[data-tick]")) box.checked = ticked.has(box.dataset.tick);
    const bar = find("#ticked");
    if (!bar) return;
    bar.hidden = !ticked.size;
    bar.querySelector("[data-count]").textContent = ticked.size;
  }

  function actOnTicked(button, byKeyboard) {
    const codes = [...ticked];
    switch (button.dataset.ticked) {
      case "move":
        pickUp(codes, { from: button, byKeyboard });
        break;
      case "pin":
        change({ action: "pin", event: codes });
        break;
      case "rule": {
        const query = new URLSearchParams({ back: location.pathname });
        query.set(button.dataset.field, codes.map((code) => `${code}\n`).join(""));
        location.assign(`${button.dataset.address}?${query}`);
        break;
      }
      default:
        ticked.clear();
        markRows();
    }
  }

  // The mouse

  workspace.addEventListener("click", (event) => {
    const controls = "[data-cancel], [data-ticked], [data-event], [data-to], [data-slot], a[data-go]";
    const control = event.target.closest(controls);
    if (!control || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const byKeyboard = event.detail === 0; // which counts the clicks of the mouse
    const data = control.dataset;
    control.closest("details.drop")?.removeAttribute("open");
    control.closest(":popover-open")?.hidePopover();
    if ("cancel" in data) putDown();
    else if ("ticked" in data) actOnTicked(control, byKeyboard);
    else if (control.ariaPressed === "true" && inHand().length === 1) putDown();
    else if ("event" in data) pickUp([data.event], { from: control, byKeyboard });
    else if ("to" in data && inHand().length && !event.shiftKey) moveTo(control);
    else if ("slot" in data) openTile(data.slot);
    else if ("go" in data) go(new URLSearchParams(control.search));
  });

  document.addEventListener("click", ({ target }) => {
    for (const menu of findAll("details.drop[open]")) {
      if (!menu.contains(target)) menu.open = false;
    }
  });

  workspace.addEventListener("change", ({ target }) => {
    if ("tick" in target.dataset) {
      if (target.checked) ticked.add(target.dataset.tick);
      else ticked.delete(target.dataset.tick);
      markRows();
    } else if (target.matches("form[data-go] select")) {
      target.form.requestSubmit();
    }
  });

  workspace.addEventListener("submit", (event) => {
    if (!("go" in event.target.dataset)) return;
    event.preventDefault();
    go(new URLSearchParams(new FormData(event.target, event.submitter)));
  });

  workspace.addEventListener("dragstart", ({ target, dataTransfer }) => {
    const code = target.dataset?.event;
    if (code === undefined) return;
    dataTransfer.setData("text/plain", code);
    pickUp(ticked.has(code) ? [...ticked] : [code], { from: target, byDrag: true });
  });

  function placeUnder(element) {
    if (!inHand().length) return null;
    return element.closest?.("[data-to], [data-target], .tile:not(.barred, .home)") ?? null;
  }

  function highlightOnly(place) {
    for (const each of findAll(".over")) {
      if (each !== place) each.classList.remove("over");
    }
    place?.classList.add("over");
  }

  workspace.addEventListener("dragover", (event) => {
    const place = placeUnder(event.target);
    highlightOnly(place);
    if (place) event.preventDefault();
  });

  workspace.addEventListener("drop", (event) => {
    const place = placeUnder(event.target);
    highlightOnly(null);
    if (!place) return;
    event.preventDefault();
    if (place.matches("[data-to], [data-target]")) moveTo(place);
    else openTile(place.dataset.slot);
  });

  workspace.addEventListener("dragend", () => highlightOnly(null));

  // The keyboard

  function centreOf(element) {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    return [(left + right) / 2, (top + bottom) / 2];
  }

  // Return the nearest tile in a direction. One that is in line counts as nearer.
  function tileBeyond(tile, [across, down]) {
    const [x, y] = centreOf(tile);
    let nearest = null;
    let least = Infinity;
    for (const other of findAll(".tile")) {
      const [otherX, otherY] = centreOf(other);
      const ahead = (otherX - x) * across + (otherY - y) * down;
      const aside = Math.abs((otherX - x) * down + (otherY - y) * across);
      if (ahead > 2 && ahead + 10 * aside < least) [nearest, least] = [other, ahead + 10 * aside];
    }
    return nearest;
  }

  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (key === "Escape" && !document.querySelector(":popover-open, dialog[open]")) {
      const menu = find("details.drop[open]");
      menu?.removeAttribute("open");
      if (menu) menu.querySelector("summary").focus();
      else if (!target.matches("[type=search]")) putDown();
    } else if (ARROWS[key] && target.matches(".tile")) {
      event.preventDefault();
      tileBeyond(target, ARROWS[key])?.focus();
    } else if (ARROWS[key]?.[1] && target.matches(".event-row *")) {
      event.preventDefault();
      const row = target.closest(".event-row");
      const next = key === "ArrowDown" ? row.nextElementSibling : row.previousElementSibling;
      next?.querySelector(target.localName)?.focus();
    }
  });

  // Changes and answers

  document.addEventListener("workspace:refresh", ({ detail }) => draw(detail ?? EVERY_PART));
  document.addEventListener("workspace:change", ({ detail }) => change(detail));

  // The answer to a change shows the page as it is, with nothing in hand.
  workspace.addEventListener("htmx:configRequest", ({ detail }) => {
    if (detail.path !== workspace.dataset.change) return;
    if (loading) htmx.trigger(said, "htmx:abort");
    const after = new URLSearchParams(state);
    after.delete("event");
    const open = find("[data-open]")?.dataset.open;
    if (open) after.set("slot", open);
    detail.path += `?${after}`;
    detail.parameters.revision = find("#revision").value;
  });

  // Replacing a part would lose the place in its list, and the focus.
  let before = {};
  document.addEventListener("htmx:beforeSwap", () => {
    const { slot, event } = document.activeElement.dataset;
    before = { slot, event, open: find("[data-open]")?.dataset.open, top: find("#sitting").scrollTop };
  });

  function restoreFocus(settled) {
    if (document.activeElement !== document.body) return;
    const tile = findAll(".tile").find((each) => each.dataset.slot === before.slot);
    const row = rowOf(settled ? lastInHand : before.event);
    (tile ?? row)?.focus({ preventScroll: true });
  }

  // Say beside each figure how the last change has altered it.
  const figuresNow = () => new Map(findAll("[data-number]").map((each) => [each.id, each.dataset.number]));
  let figures = figuresNow();
  function markFigures() {
    for (const figure of findAll("[data-number]")) {
      const change = figure.dataset.number - figures.get(figure.id);
      if (!change) continue;
      const mark = document.createElement("b");
      mark.className = change < 0 ? "fewer" : "more";
      mark.textContent = ` ${change < 0 ? "−" : "+"}${Math.abs(change).toLocaleString("en-GB")}`;
      figure.firstElementChild.append(mark);
    }
    figures = figuresNow();
  }

  let replaced = new Set();
  function afterAnswer() {
    const parts = replaced;
    replaced = new Set();
    const settled = parts.has("said") && Boolean(said.querySelector("[data-settled]"));
    if (settled) {
      ticked.clear();
      letGo();
      keepAddress();
    }
    if (parts.has("sitting")) {
      const sameList = before.open === find("[data-open]")?.dataset.open;
      find("#sitting").scrollTop = sameList ? before.top : 0;
    }
    if (parts.has("figures")) markFigures();
    if (parts.has("hand")) find("#hand").scrollTop = 0;
    markRows();
    markTiles();
    restoreFocus(settled);
    if (parts.has("said")) said.querySelector("[data-safe]")?.focus();
    document.dispatchEvent(new Event("workspace:drawn"));
  }

  workspace.addEventListener("htmx:oobAfterSwap", ({ detail }) => {
    if (!replaced.size) queueMicrotask(afterAnswer);
    replaced.add(detail.target.id);
  });

  // The page changes only with the server's answer. Nothing else may suggest that a change was made.
  document.addEventListener("change-failed", () => {
    const notice = document.createElement("p");
    notice.className = "notice error";
    notice.textContent = "That change was not confirmed, so the timetable is shown without it.";
    putDown();
    // The server may be out of reach, and then the hints would stay.
    for (const place of findAll("[data-to]")) delete place.dataset.to;
    for (const tile of findAll(".holding .tile:not(.home)")) tile.className = "tile barred";
    find("#hand").replaceChildren();
    said.replaceChildren(notice);
  });

  // What the last page had to say would otherwise take its space from the tiles.
  said.append(...document.querySelectorAll("main > .notice"));

  [lastInHand] = inHand();
  markRows();
  rowOf(lastInHand)?.scrollIntoView({ block: "nearest" });
})();
