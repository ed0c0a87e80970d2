// A plan's list: ticking rows, and changing cells in place.
(() => {
  const editor = document.getElementById("cell-editor");
  if (!editor) return;
  const saved = document.getElementById("cell-saved");
  const MARGIN = 8;
  const FIELDS = "input:not([type=hidden], [tabindex='-1']), select, textarea:not([hidden])";

  // The cell that has the keyboard, in terms that outlast a refresh of the list.
  let place = null;
  let opening = null; // the cell to open once the one being edited is saved
  let refreshed = Promise.resolve();

  const rows = () => [...document.querySelectorAll("#listing [data-row]")];
  const boxes = () => [...document.querySelectorAll("#listing [name=row]")];

  function showTicks() {
    const form = document.getElementById("ticked");
    if (!form) return;
    const count = boxes().filter((box) => box.checked).length;
    const heading = document.querySelector("[data-tick-all]");
    heading.checked = count === boxes().length;
    heading.indeterminate = count > 0 && !heading.checked;
    const all = form.elements.all;
    if (all && !heading.checked) all.checked = false;
    const output = form.querySelector("output");
    output.textContent = all?.checked ? output.dataset.total : count;
  }

  document.addEventListener("change", ({ target }) => {
    if (target.matches("[data-tick-all], #ticked [name=all]:checked")) {
      for (const box of boxes()) box.checked = target.checked;
    }
    showTicks();
  });
  document.addEventListener("reset", () => setTimeout(showTicks));
  window.addEventListener("pageshow", showTicks);

  function placeOf(cell) {
    const row = cell.parentElement;
    return { id: row.dataset.row, position: rows().indexOf(row), column: cell.cellIndex };
  }

  // A row that is renamed may get another id.
  function cellAt({ id, position, column }) {
    const row = rows().find((each) => each.dataset.row === id) ?? rows()[position];
    return row?.cells[column];
  }

  // The cells are one stop for the Tab key, and the arrow keys move among them.
  function makeTabStop(stop) {
    const cells = document.querySelectorAll("#listing [data-edit]");
    for (const cell of cells) cell.tabIndex = cell === (stop ?? cells[0]) ? 0 : -1;
  }

  function neighbour(cell, key) {
    const row = cell.parentElement;
    const own = [...row.querySelectorAll("[data-edit]")];
    if (key === "ArrowLeft") return own[own.indexOf(cell) - 1];
    if (key === "ArrowRight") return own[own.indexOf(cell) + 1];
    if (key === "ArrowUp") return row.previousElementSibling?.cells[cell.cellIndex];
    if (key === "ArrowDown") return row.nextElementSibling?.cells[cell.cellIndex];
    return null;
  }

  function position() {
    const cell = !editor.hidden && cellAt(place);
    if (!cell) return;
    const { left, top, width } = cell.getBoundingClientRect();
    const within = (wanted, most) => `${Math.max(MARGIN, Math.min(wanted, most - MARGIN))}px`;
    editor.style.setProperty("--cell-width", `${width}px`);
    editor.style.left = within(left, innerWidth - editor.offsetWidth);
    editor.style.top = within(top - MARGIN, innerHeight - editor.offsetHeight);
  }

  function open(cell) {
    const row = cell.parentElement;
    if (!cell.dataset.edit) {
      row.querySelector(".row-form a").click();
      return;
    }
    place = placeOf(cell);
    makeTabStop(cell);
    const query = new URLSearchParams({ row: row.dataset.row, column: cell.dataset.edit });
    const address = `${cell.closest("table").dataset.cells}?${query}`;
    htmx.ajax("get", address, { source: editor, target: editor });
  }

  function close() {
    editor.hidden = true;
    editor.replaceChildren();
    cellAt(place)?.focus();
  }

  async function refresh() {
    const ticked = new Set(boxes().filter((box) => box.checked).map((box) => box.value));
    const { scrollTop, scrollLeft } = document.querySelector("#listing .scroll");
    const swap = { target: "#listing", select: "#listing", swap: "outerHTML" };
    await htmx.ajax("get", location.href, { source: saved, ...swap });
    document.querySelector("#listing .scroll")?.scrollTo(scrollLeft, scrollTop);
    for (const box of boxes()) box.checked = ticked.has(box.value);
    showTicks();
    makeTabStop(cellAt(place));
    if (document.activeElement === document.body) cellAt(place)?.focus();
  }

  // The list is refreshed first, since a save may have given the next cell's row another id.
  async function openWhenFresh(wanted) {
    await refreshed;
    const cell = cellAt(wanted);
    if (cell) open(cell);
  }

  editor.addEventListener("htmx:afterSettle", () => {
    const done = editor.querySelector("[data-saved]");
    const next = opening;
    opening = null;
    if (done) {
      saved.replaceChildren(done);
      close();
      refreshed = refresh();
      if (next) openWhenFresh(next);
      return;
    }
    editor.hidden = false;
    position();
    const field =
      editor.querySelector("input[aria-invalid=true]") ??
      editor.querySelector(".one [type=radio]:checked") ??
      editor.querySelector(`${FIELDS}, button`);
    field.focus();
    if (!editor.querySelector("[data-changed]")) field.select?.();
  });
  // A picker of codes says "input" when it is made, before the editor is shown.
  for (const type of ["input", "change"]) {
    editor.addEventListener(type, ({ target }) => {
      if (editor.contains(document.activeElement)) target.form.dataset.changed = "";
    });
  }
  editor.addEventListener("click", ({ target }) => {
    if (target.matches(".chosen button")) editor.querySelector("form").dataset.changed = "";
  }, { capture: true });
  editor.addEventListener("submit", (event) => {
    if ("changed" in event.target.dataset) return;
    event.preventDefault();
    event.stopPropagation();
    close();
  }, { capture: true });

  document.addEventListener("click", (event) => {
    const { target } = event;
    if (target.matches("[data-cancel]")) {
      close();
      if ("refresh" in target.dataset) refreshed = refresh();
      return;
    }
    if (event.composedPath().includes(editor)) return;
    const cell = target.closest("a") ? null : target.closest("#listing [data-edit]");
    const unsaved = editor.querySelector("form[data-changed]");
    if (unsaved) {
      // A click elsewhere saves, as in a spreadsheet, so that nothing typed is lost.
      event.preventDefault();
      opening = cell && placeOf(cell);
      unsaved.requestSubmit();
      return;
    }
    editor.hidden = true;
    editor.replaceChildren();
    if (cell && getSelection().type !== "Range") openWhenFresh(placeOf(cell));
  });

  document.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (key === "Escape" && !editor.hidden) close();
    if (!target.matches("#listing [data-edit]")) return;
    const next = neighbour(target, key);
    if (key === "Enter" || key === "F2") {
      openWhenFresh(placeOf(target));
    } else if (key === " ") {
      target.parentElement.querySelector("[name=row]").click();
    } else if (next) {
      place = placeOf(next);
      makeTabStop(next);
      next.focus();
    } else {
      return;
    }
    event.preventDefault();
  });

  document.addEventListener("scroll", position, { capture: true });
  new ResizeObserver(position).observe(editor);
  document.addEventListener("htmx:load", ({ target }) => {
    if (target.id === "listing") makeTabStop();
  });
  makeTabStop();
})();
