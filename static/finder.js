// The search box and the choosers: offer what matches as one types, and open it by mouse or keyboard.
(() => {
  const PAUSE = 120; // milliseconds without typing, after which the server is asked
  const STEPS = { ArrowDown: 1, ArrowUp: -1 };

  let timer;
  let asking = null; // the latest question, which may not have been answered yet

  const isBox = (element) => element.matches?.("[data-finder] > input");
  const listOf = (input) => input.parentElement.querySelector(".found");
  const optionsOf = (input) => [...listOf(input).querySelectorAll("[role=option]")];
  const chosenIn = (input) => listOf(input).querySelector("[aria-selected=true]");

  function close(input) {
    clearTimeout(timer);
    timer = undefined;
    asking?.controller.abort();
    listOf(input).hidden = true;
    input.ariaExpanded = "false";
    input.removeAttribute("aria-activedescendant");
  }

  function choose(input, option) {
    for (const each of optionsOf(input)) each.ariaSelected = String(each === option);
    if (option) input.setAttribute("aria-activedescendant", option.id);
    else input.removeAttribute("aria-activedescendant");
    option?.scrollIntoView({ block: "nearest" });
  }

  async function fill(input, signal) {
    const query = new URLSearchParams({ q: input.value, only: input.dataset.only });
    const list = listOf(input);
    try {
      const response = await fetch(`${input.dataset.address}?${query}`, { signal });
      if (!response.ok || response.redirected) throw new Error(response.statusText);
      list.innerHTML = await response.text();
    } catch {
      if (signal.aborted) return;
      const textContent = "The search did not answer. Try again, or reload the page.";
      const id = input.getAttribute("aria-controls");
      list.replaceChildren(createElement("p", { id, role: "status", textContent }));
    }
    list.hidden = false;
    input.ariaExpanded = "true";
    choose(input, optionsOf(input)[0]);
  }

  function ask(input) {
    clearTimeout(timer);
    timer = undefined;
    if (!input.value.trim() && !input.dataset.only) return close(input);
    asking?.controller.abort();
    const controller = new AbortController();
    asking = { controller, answer: fill(input, controller.signal) };
  }

  // Somebody who types fast presses Enter before the answer has come.
  async function openChosen(input) {
    if (timer || listOf(input).hidden) ask(input);
    await asking?.answer;
    if (!listOf(input).hidden) chosenIn(input)?.click();
  }

  document.addEventListener("input", ({ target }) => {
    if (!isBox(target)) return;
    clearTimeout(timer);
    timer = setTimeout(() => ask(target), PAUSE);
  });

  document.addEventListener("click", ({ target }) => {
    if (isBox(target)) ask(target);
  });

  document.addEventListener("focusout", ({ target }) => {
    if (isBox(target)) close(target);
  });

  // Pressing on an option must not take the focus, which would close the list before the click.
  document.addEventListener("mousedown", (event) => {
    if (event.target.closest("[data-finder] .found")) event.preventDefault();
  });

  document.addEventListener("click", ({ target }) => {
    if (!target.closest("[data-finder] [role=option]")) return;
    const input = target.closest("[data-finder]").querySelector("input");
    input.value = "";
    close(input);
  });

  // It listens first, so that Escape in a box does not also put down what is in hand.
  document.addEventListener(
    "keydown",
    (event) => {
      const { key, target: input } = event;
      if (!isBox(input) || event.isComposing) return;
      if (key in STEPS) {
        const options = optionsOf(input);
        const next = (options.indexOf(chosenIn(input)) + STEPS[key]) % options.length;
        if (listOf(input).hidden) ask(input);
        else choose(input, options.at(next));
      } else if (key === "Enter") {
        openChosen(input);
      } else if (key === "Escape") {
        input.value = "";
        input.blur();
      } else {
        return;
      }
      event.preventDefault();
      event.stopPropagation();
    },
    { capture: true },
  );

  document.addEventListener("keydown", (event) => {
    const isTyping = event.target.matches("input:not([type=checkbox]), textarea, select");
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    document.getElementById("find-all").focus();
  });
})();
