// Picking up and dropping events, by mouse or keyboard. The server works out everything else.
const editor = document.getElementById("editor");
const all = (selector) => [...editor.querySelectorAll(selector)];
const chipOf = (code) => all(".chip").find((chip) => chip.dataset.event === code);
let inHand = null;

function putDown() {
  const chip = chipOf(inHand);
  inHand = null;
  for (const hint of all(".hint")) hint.replaceChildren();
  for (const each of all("[aria-pressed]")) each.removeAttribute("aria-pressed");
  return chip;
}

async function pickUp(chip, byKeyboard) {
  putDown();
  const event = (inHand = chip.dataset.event);
  chip.setAttribute("aria-pressed", "true");
  await htmx.ajax("GET", editor.dataset.preview, { source: editor, values: { event } });
  if (!byKeyboard || inHand !== event) return;
  const hints = all("[data-to]");
  const next = hints.find((hint) => chip.compareDocumentPosition(hint) & Node.DOCUMENT_POSITION_FOLLOWING);
  (next ?? hints.at(-1))?.focus();
}

function moveTo(to, room = "") {
  const values = { action: "move", event: inHand, to, room };
  htmx.ajax("POST", editor.dataset.change, { source: editor, values });
}

editor.addEventListener("click", ({ target, detail }) => {
  const button = target.closest("button");
  if (button?.matches(".chip")) pickUp(button, detail === 0);
  else if (button?.dataset.to) moveTo(button.dataset.to);
  else if (button?.matches("[data-cancel]")) {
    button.form.remove();
    putDown()?.focus();
  }
});

editor.addEventListener("keydown", (event) => {
  if (event.key === "Escape") putDown()?.focus();
  const hints = all("[data-to]");
  const at = hints.indexOf(event.target);
  const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
  if (at < 0 || !step) return;
  event.preventDefault();
  hints.at((at + step) % hints.length).focus();
});

editor.addEventListener("dragstart", ({ target, dataTransfer }) => {
  if (!target.matches?.(".chip")) return;
  dataTransfer.setData("text/plain", target.dataset.event);
  pickUp(target, false);
});

for (const name of ["dragover", "drop", "dragend"]) {
  editor.addEventListener(name, (event) => {
    const under = inHand === null ? null : event.target.closest?.("[data-target], td");
    const only = under?.querySelectorAll("[data-target]");
    const cell = under?.matches("[data-target]") ? under : only?.length === 1 && only[0];
    for (const each of all(".over")) if (each !== cell || name !== "dragover") each.classList.remove("over");
    if (!cell || name === "dragend") return;
    event.preventDefault();
    if (name === "dragover") cell.classList.add("over");
    else moveTo(cell.dataset.target, cell.dataset.room);
  });
}

// After a change, the hints are out of date. After a question, the safe answer has the focus.
editor.addEventListener("htmx:oobAfterSwap", ({ detail }) => {
  if (detail.target.id !== "said") return;
  if (editor.querySelector("[data-settled]")) putDown()?.focus({ preventScroll: true });
  else editor.querySelector("[data-cancel]")?.focus();
});

document.getElementById("filters").addEventListener("change", ({ target }) => {
  if (target.matches("select")) target.form.requestSubmit();
});
