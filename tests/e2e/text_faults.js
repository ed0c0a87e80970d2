// Lists the text on a page that is out of its box, cut short with no title, broken inside a word
// or on top of other text. `looks.py` evaluates it.
() => {
  const SLACK = 1.5; // pixels, for rounding
  const LONGEST_WORD = 40; // anything longer is an address, which has to break somewhere
  const faults = new Set();
  const squeezed = (text) => text.replace(/\s+/g, " ").trim();

  function report(what, element, text) {
    const name = (each) => [each.localName, ...each.classList].join(".");
    const place = `${name(element.parentElement)} > ${name(element)}`;
    faults.add(`${what}: "${squeezed(text).slice(0, 60)}" in ${place}`);
  }

  const boxes = new Map();
  function boxOf(element) {
    if (!boxes.has(element)) {
      const style = getComputedStyle(element);
      const floats = ["absolute", "fixed", "sticky"].includes(style.position);
      boxes.set(element, {
        edges: element.getBoundingClientRect(),
        holdsText: !["inline", "contents", "table-row"].includes(style.display),
        forScreenReaders: style.clipPath === "inset(50%)",
        scrolls: /auto|scroll/.test(style.overflow),
        clips: /hidden|clip/.test(style.overflow),
        position: style.position,
        covers: floats && style.backgroundColor !== "rgba(0, 0, 0, 0)",
      });
    }
    return boxes.get(element);
  }

  function lineage(element) {
    const all = [];
    for (let at = element; at !== document.documentElement; at = at.parentElement) {
      all.push(at);
      if (boxOf(at).position === "fixed") break;
    }
    return all;
  }

  function isShown(element) {
    if (element.matches("details:not([open])")) return false;
    const drawn = lineage(element).find((each) => getComputedStyle(each).display !== "contents");
    if (!drawn.checkVisibility({ visibilityProperty: true, opacityProperty: true })) return false;
    return !lineage(element).some((each) => boxOf(each).forScreenReaders);
  }

  // The element's own title may say the same at greater length, as a tile's does.
  function wholeIsAtHand(element, text) {
    if (squeezed(element.title ?? "").length > squeezed(text).length) return true;
    return lineage(element).some((each) => squeezed(each.title ?? "").includes(squeezed(text)));
  }

  // A font's box is taller than its letters, so only the middle of it counts.
  function inked({ left, right, top, bottom, height }) {
    return { left, right, top: top + height / 5, bottom: bottom - height / 5 };
  }

  function sticksOut(line, edges) {
    const sideways = Math.max(edges.left - line.left, line.right - edges.right);
    return Math.max(sideways, edges.top - line.top, line.bottom - edges.bottom) > SLACK;
  }

  function common(one, other) {
    return {
      left: Math.max(one.left, other.left),
      right: Math.min(one.right, other.right),
      top: Math.max(one.top, other.top),
      bottom: Math.min(one.bottom, other.bottom),
    };
  }

  const hasArea = (part) => part.right - part.left > SLACK && part.bottom - part.top > SLACK;

  // Holds a line of text to each box around it, and returns the part that can be seen.
  function checkLine(node, line) {
    const element = node.parentElement;
    let placedFreely = false;
    for (const around of lineage(element)) {
      const box = boxOf(around);
      if (box.holdsText && hasArea(line) && sticksOut(line, box.edges)) {
        if (box.scrolls || box.clips) {
          if (!box.scrolls && !wholeIsAtHand(element, node.data)) {
            report("cut short", element, node.data);
          }
          line = common(line, box.edges);
        } else if (!placedFreely) {
          report("overflows", element, node.data);
        }
      }
      placedFreely ||= box.position === "absolute";
    }
    return line;
  }

  function checkWords(node) {
    const range = new Range();
    for (const { 0: run, index: start } of node.data.matchAll(/\S+/g)) {
      if (run.length > LONGEST_WORD) continue;
      for (const { 0: word, index } of run.matchAll(/[^-–—/]{2,}/g)) {
        range.setStart(node, start + index);
        range.setEnd(node, start + index + word.length);
        const parts = [...range.getClientRects()].filter((part) => part.width > 0);
        if (parts.some((part) => part.top - parts[0].top > part.height / 2)) {
          report("broken word", node.parentElement, word);
        }
      }
    }
  }

  // Text on a menu, a dialog or a sticky heading may cover what lies beneath.
  function checkOverlaps(lines) {
    lines.sort((one, other) => one.top - other.top);
    lines.forEach((one, at) => {
      for (let next = at + 1; lines[next]?.top < one.bottom; next++) {
        const other = lines[next];
        if (one.node !== other.node && one.layer === other.layer && hasArea(common(one, other))) {
          report("overlaps", one.node.parentElement, `${one.node.data} | ${other.node.data}`);
        }
      }
    });
  }

  const seen = [];
  const nodes = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (nodes.nextNode()) {
    const node = nodes.currentNode;
    if (!node.data.trim()) continue;
    const range = new Range();
    range.selectNodeContents(node);
    const lines = [...range.getClientRects()].filter(hasArea);
    if (!lines.length || !isShown(node.parentElement)) continue;
    if (lines.length > 1) checkWords(node);
    const layer = lineage(node.parentElement).find((each) => boxOf(each).covers);
    for (const line of lines) {
      const part = checkLine(node, inked(line));
      if (hasArea(part)) seen.push({ ...part, node, layer });
    }
  }
  checkOverlaps(seen);

  const { scrollWidth, clientWidth } = document.documentElement;
  if (scrollWidth > clientWidth) faults.add(`scrolls sideways: ${scrollWidth} pixels wide`);
  return [...faults];
}
