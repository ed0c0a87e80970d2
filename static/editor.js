// Picking up and dropping events, by mouse or keyboard. The server works out everything else.
const editor = document.getElementById("editor");
const ARROW_STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

// The code of the event that has been picked up.
let inHand = null;

function findAll(selector) {
  return [...editor.querySelectorAll(selector)];
}

function comesAfter(element, other) {
  return Boolean(other.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING);
}

// Clear the hints, and return the chip that was in hand, if any.
function putDown() {
  const chip = findAll(".chip").find((each) => each.dataset.event === inHand);
  inHand = null;
  for (const hint of findAll(".hint")) hint.replaceChildren();
  for (const each of findAll("[aria-pressed]")) each.removeAttribute("aria-pressed");
  return chip;
}

// A request that fails is reported by failures.js.
function send(method, address, values) {
  return htmx.ajax(method, address, { source: editor, values }).catch(() => {});
}

async function pickUp(chip, { byKeyboard }) {
  putDown();
  const event = chip.dataset.event;
  inHand = event;
  chip.setAttribute("aria-pressed", "true");
  await send("GET", editor.dataset.preview, { event });
  if (!byKeyboard || inHand !== event) return;
  const hints = findAll("[data-to]");
  const next = hints.find((hint) => comesAfter(hint, chip));
  (next ?? hints.at(-1))?.focus();
}

function moveTo(to, room = "") {
  const values = { action: "move", event: inHand, to, room };
  send("POST", editor.dataset.change, values);
}

editor.addEventListener("click", ({ target, detail }) => {
  const button = target.closest("button");
  if (!button) return;
  if (button.matches(".chip")) {
    // `detail` counts the clicks of the mouse.
    pickUp(button, { byKeyboard: detail === 0 });
  } else if (button.dataset.to) {
    moveTo(button.dataset.to);
  } else if (button.matches("[data-cancel]")) {
    button.form.remove();
    putDown()?.focus();
  }
});

editor.addEventListener("keydown", (event) => {
  if (event.key === "Escape") putDown()?.focus();
  const hints = findAll("[data-to]");
  const index = hints.indexOf(event.target);
  const step = ARROW_STEPS[event.key];
  if (index < 0 || !step) return;
  event.preventDefault();
  hints.at((index + step) % hints.length).focus();
});

editor.addEventListener("dragstart", ({ target, dataTransfer }) => {
  if (!target.matches?.(".chip")) return;
  dataTransfer.setData("text/plain", target.dataset.event);
  pickUp(target, { byKeyboard: false });
});

// Return the cell that a drop on `element` would move the event to, or null.
function dropCell(element) {
  if (inHand === null) return null;
  const under = element.closest?.("[data-target], td");
  if (!under) return null;
  if (under.matches("[data-target]")) return under;
  // The margin of a table cell counts too, unless several periods share it.
  const cells = under.querySelectorAll("[data-target]");
  return cells.length === 1 ? cells[0] : null;
}

function highlightOnly(cell) {
  for (const each of findAll(".over")) {
    if (each !== cell) each.classList.remove("over");
  }
  cell?.classList.add("over");
}

editor.addEventListener("dragover", (event) => {
  const cell = dropCell(event.target);
  highlightOnly(cell);
  if (cell) event.preventDefault();
});

editor.addEventListener("drop", (event) => {
  const cell = dropCell(event.target);
  highlightOnly(null);
  if (!cell) return;
  event.preventDefault();
  moveTo(cell.dataset.target, cell.dataset.room);
});

editor.addEventListener("dragend", () => highlightOnly(null));

// After a change, the hints are out of date. After a question, the safe answer has the focus.
editor.addEventListener("htmx:oobAfterSwap", ({ detail }) => {
  if (detail.target.id !== "said") return;
  if (editor.querySelector("[data-settled]")) putDown()?.focus({ preventScroll: true });
  else editor.querySelector("[data-cancel]")?.focus();
});

// The board changes only with the server's answer. Nothing else may suggest that a change was made.
document.addEventListener("change-failed", () => {
  putDown()?.focus({ preventScroll: true });
  document.getElementById("panel").replaceChildren();
  const notice = document.createElement("p");
  notice.className = "notice error";
  notice.textContent = "That change was not confirmed, so the timetable is shown without it.";
  document.getElementById("said").replaceChildren(notice);
});

document.getElementById("filters").addEventListener("change", ({ target }) => {
  if (target.matches("select")) target.form.requestSubmit();
});
