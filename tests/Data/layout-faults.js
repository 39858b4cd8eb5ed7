// Runs in a page of frames, each a report, and replaces them with a JSON list of what is wrong with their layout.
const leastTextPixels = 11;
const longestWholeWord = 30;

function* chartFaults(page, width) {
  if (!page.querySelector("svg text")) yield "no chart text";
  for (const chart of page.querySelectorAll("svg")) {
    const texts = [...chart.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
    for (const [words, box] of texts) {
      if (box.height < leastTextPixels) yield `small chart text "${words}"`;
      if (box.left < 0 || box.right > width) yield `chart text off the page "${words}"`;
    }
    const ticks = texts.filter(([words]) => !isNaN(words));
    for (const [words, a] of ticks) {
      const touches = ([, b]) => a !== b && a.left < b.right && b.left < a.right && Math.abs(a.top - b.top) < 10;
      if (ticks.some(touches)) yield `overlapping tick "${words}"`;
    }
  }
}

function* wordFaults(page) {
  for (const cell of page.querySelectorAll("td, th, dt, dd")) {
    if (cell.scrollWidth > cell.clientWidth + 1) yield `overflowing cell "${cell.textContent}"`;
    const walker = page.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      for (const word of walker.currentNode.data.matchAll(/\S+/g)) {
        const range = page.createRange();
        range.setStart(walker.currentNode, word.index);
        range.setEnd(walker.currentNode, word.index + word[0].length);
        const lines = new Set([...range.getClientRects()].map(box => Math.round(box.top)));
        if (lines.size > 1 && word[0].length <= longestWholeWord) yield `broken word "${word[0]}"`;
      }
    }
  }
}

onload = () => {
  const faults = [...document.querySelectorAll("iframe")].flatMap(frame => {
    const page = frame.contentDocument, width = Number(frame.width);
    const tooWide = page.documentElement.scrollWidth > width ? ["wider than the screen"] : [];
    return [...tooWide, ...chartFaults(page, width), ...wordFaults(page)].map(fault => `${frame.title}: ${fault}`);
  });
  const verdict = document.createElement("output");
  verdict.textContent = JSON.stringify([...new Set(faults)]);
  document.body.replaceChildren(verdict);
};
