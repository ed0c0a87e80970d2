// The calendar of periods: a heading ticks all that it heads, and the arrow keys move about.
(() => {
  const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

  function boxesOf(button) {
    const boxes = [...button.closest(".time-picker").querySelectorAll("[type=checkbox]")];
    const heading = button.closest("td, th");
    const scope = button.dataset.ticks;
    if (scope === "all" || scope === "none") return boxes;
    if (scope === "cell") return boxes.filter((box) => heading.contains(box));
    if (scope === "row") return boxes.filter((box) => heading.parentElement.contains(box));
    if (scope === "column") {
      return boxes.filter((box) => box.closest("td").cellIndex === heading.cellIndex);
    }
    return boxes.filter((box) => box.dataset.part === scope);
  }

  function showState(picker) {
    for (const button of picker.querySelectorAll("[data-ticks]:not([data-ticks=none])")) {
      button.ariaPressed = boxesOf(button).every((box) => box.checked);
    }
    const ticked = picker.querySelectorAll(":checked").length;
    const total = picker.querySelectorAll("[type=checkbox]").length;
    picker.querySelector("output").value = `${ticked} of ${total} ticked`;
  }

  function controlsOf(picker) {
    return [...picker.querySelectorAll("table :is(button, [type=checkbox])")];
  }

  // The grid is one stop for the Tab key.
  function makeTabStop(picker, stop) {
    for (const control of controlsOf(picker)) control.tabIndex = control === stop ? 0 : -1;
  }

  function centreOf(control) {
    const { left, right, top, bottom } = control.getBoundingClientRect();
    return [(left + right) / 2, (top + bottom) / 2];
  }

  function nearest(picker, from, [right, down]) {
    const [fromX, fromY] = centreOf(from);
    let [best, least] = [from, Infinity];
    for (const control of controlsOf(picker)) {
      const [x, y] = centreOf(control);
      const ahead = (x - fromX) * right + (y - fromY) * down;
      const aside = Math.abs((x - fromX) * down + (y - fromY) * right);
      if (ahead > 8 && ahead + 4 * aside < least) [best, least] = [control, ahead + 4 * aside];
    }
    return best;
  }

  function prepare() {
    for (const output of document.querySelectorAll(".time-picker output:empty")) {
      const picker = output.closest(".time-picker");
      showState(picker);
      makeTabStop(picker, controlsOf(picker)[0]);
    }
  }

  document.addEventListener("click", ({ target }) => {
    if (!target.matches(".time-picker [data-ticks]")) return;
    const boxes = boxesOf(target);
    const tick = target.dataset.ticks !== "none" && !boxes.every((box) => box.checked);
    for (const box of boxes) box.checked = tick;
    for (const type of ["input", "change"]) {
      boxes[0].dispatchEvent(new Event(type, { bubbles: true }));
    }
  });
  document.addEventListener("change", ({ target }) => {
    if (target.matches(".time-picker [type=checkbox]")) showState(target.closest(".time-picker"));
  });
  document.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (!STEPS[key] || !target.matches(".time-picker table :is(button, [type=checkbox])")) return;
    event.preventDefault();
    const picker = target.closest(".time-picker");
    const next = nearest(picker, target, STEPS[key]);
    makeTabStop(picker, next);
    next.focus();
  });
  document.addEventListener("htmx:load", prepare);
  prepare();
})();
